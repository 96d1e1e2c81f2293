import { textOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import type { NamedScript } from '../../hosts/machine.ts';
import { type Endpoint, onHost } from '../basics/endpoint.ts';
import { octal } from '../basics/settings.ts';
import { Watchdog } from '../basics/watchdog.ts';
import { type ListedEntry, parseEntries, unescaped } from './entries.ts';

/** One of the requests in templates/host/files/README.md. */
interface FileRequest {
  script: NamedScript;
  values: Record<string, string>;
  /** What a failure was a failure to do, such as `write /etc/motd`. */
  task: string;
  stdin?: Buffer | AsyncIterable<Buffer>;
  stdinIsLarge?: boolean;
  /** The input is worked out as it goes, so a pause in it is no stall. */
  mayPause?: boolean;
  /** Takes the answer as it comes. */
  onData?(data: Buffer): Promise<void> | void;
}

/** The script ran and failed, as opposed to a lost link. */
export class RequestFailure extends RunError {
  constructor(
    message: string,
    help: string | undefined,
    readonly exitCode: number,
    readonly stderr: string,
  ) {
    super(message, help);
  }
}

const IS_A_FOLDER = 71;
export const NO_SUCH_SOURCE = 72;
const CLASH = 74;

/** Up to this many bytes, sending them costs less than a round trip to ask whether they are needed. */
export const SMALL = 32 * 1024;

export const SUDO_ADVICE = 'set `sudo` to true to act as root';

const STDERR_LIMIT = 1024 * 1024;

/** Gives the answer, unless `onData` took it. */
export async function request(endpoint: Endpoint, what: FileRequest): Promise<string> {
  const { script, values, task, stdin, stdinIsLarge, mayPause, onData } = what;
  const watchdog = new Watchdog(endpoint.context, task + onHost(endpoint));
  const stdout: Buffer[] = [];
  let stderr = '';
  try {
    const { exitCode } = await endpoint.machine.run({
      program: { scripts: [script] },
      values,
      cwd: endpoint.cwd,
      sudo: endpoint.settings.sudo,
      stdin: stdin === undefined || Buffer.isBuffer(stdin) || mayPause ? stdin : watched(stdin, watchdog),
      stdinIsLarge,
      signal: watchdog.signal,
      onOutput(stream, data) {
        if (stream === 'stderr') stderr += stderr.length < STDERR_LIMIT ? data : '';
        else if (!onData) stdout.push(data);
        else {
          if (!mayPause) watchdog.feed();
          return onData(data);
        }
      },
    });
    if (exitCode !== 0) throw failure(endpoint, task, exitCode, stderr);
    return textOf(Buffer.concat(stdout));
  } finally {
    watchdog.stop();
  }
}

export function entriesIn(answer: string, endpoint: Endpoint, task: string): ListedEntry[] {
  const entries = parseEntries(answer);
  if (entries) return entries;
  throw unreadableList(endpoint, task);
}

export const unreadableList = (endpoint: Endpoint, task: string): RunError =>
  new RunError(`cannot ${task}${onHost(endpoint)}: the host's list of files cannot be read`);

async function* watched(content: AsyncIterable<Buffer>, watchdog: Watchdog): AsyncIterable<Buffer> {
  for await (const chunk of content) {
    watchdog.feed();
    yield chunk;
  }
  watchdog.rest();
}

function failure(endpoint: Endpoint, task: string, exitCode: number, stderr: string): RequestFailure {
  // GNU tar reports a write that filled the disk only by its length.
  const [first = '', second = ''] = stderr
    .trim()
    .replace(/Wrote only \d+ of.*/, 'No space left on device')
    .split('\n');
  // A tool's complaint about a temporary file ends in the cause, and the rest would only confuse.
  const cause = /\.scc-|^cat: /.test(first) ? first.replace(/^.*: /, '') : first;
  const whole = exitCode === CLASH ? task.replace(/\/$/, '') + unescaped(second.slice('.'.length)) : task;
  const message = `cannot ${whole}${onHost(endpoint)}: ${cause || `exit code ${exitCode}`}`;
  return new RequestFailure(message, advice(endpoint, exitCode, stderr), exitCode, stderr);
}

function advice({ settings }: Endpoint, exitCode: number, stderr: string): string | undefined {
  if (exitCode === IS_A_FOLDER) return 'to put the file in that folder, end the destination in /';
  if (exitCode === CLASH) return 'remove it first, or leave it out with `exclude`';
  if (!settings.sudo && /Permission denied|not permitted/.test(stderr)) return SUDO_ADVICE;
  return /No space left|Wrote only|quota exceeded/i.test(stderr)
    ? 'a file needs room beside the one that it replaces'
    : undefined;
}

/** The inputs that every request which writes has. */
export const writingValues = ({ settings }: Endpoint, destination: string): Record<string, string> => ({
  destination,
  mode: octal(settings.mode),
  user: settings.user,
  group: settings.group,
  encoding: 'raw',
  is_fetch: '',
  validate: settings.validate ?? '',
});
