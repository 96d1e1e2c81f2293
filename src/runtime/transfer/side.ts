import type { SFTPWrapper } from 'ssh2';
import { textOf } from '../../values/bytes.ts';
import { NoShell, RunError } from '../../values/errors.ts';
import type { ActionContext } from '../actions/context.ts';
import { IS_A_FOLDER } from '../far-side/transfer/common.ts';
import type { Machine } from '../hosts/machine.ts';
import type { FileSettings } from './settings.ts';
import { Watchdog } from './watchdog.ts';

/** The machine that a transfer's scripts run on. */
export interface Side {
  machine: Machine;
  /** Absent for this machine. */
  name?: string;
  cwd?: string;
  settings: FileSettings;
  context: ActionContext;
}

interface ScriptCall {
  code: string;
  values: Record<string, string>;
  /** What a failure was a failure to do, such as `write /etc/motd`. */
  task: string;
  stdin?: Buffer | AsyncIterable<Buffer>;
  stdinIsLarge?: boolean;
  /** Takes the output as it comes. */
  onData?(data: Buffer): Promise<void> | void;
}

export class ScriptFailure extends RunError {
  constructor(
    message: string,
    help: string | undefined,
    readonly exitCode: number,
    readonly stderr: string,
  ) {
    super(message, help);
  }
}

const STDERR_LIMIT = 1024 * 1024;

export function remoteSide(context: ActionContext, settings: FileSettings): Side {
  const machine = context.remote();
  return { machine, name: machine.target.name, cwd: context.cwd, settings, context };
}

export const localSide = (context: ActionContext, settings: FileSettings): Side => ({
  machine: context.local(),
  settings,
  context,
});

export const onHost = ({ name, machine }: Side): string =>
  name === undefined ? '' : ` on ${name === 'server' ? machine.target.address : name}`;

/** An SFTP channel, if the error says that the account has no shell. Any other error is thrown again. */
export async function sftpAfter({ machine }: Side, error: unknown): Promise<SFTPWrapper> {
  const sftp = error instanceof NoShell ? await machine.sftp().catch(() => undefined) : undefined;
  if (!sftp) throw error;
  return sftp;
}

/** Gives what the script printed, unless `onData` took it. */
export async function runScript(side: Side, call: ScriptCall): Promise<string> {
  const { code, values, task, stdin, stdinIsLarge, onData } = call;
  const watchdog = new Watchdog(side.context, task + onHost(side));
  const stdout: Buffer[] = [];
  let stderr = '';
  try {
    const { exitCode } = await side.machine.run({
      program: { code, errexit: false },
      values,
      cwd: side.cwd,
      sudo: side.settings.sudo,
      stdin: stdin === undefined || Buffer.isBuffer(stdin) ? stdin : watched(stdin, watchdog),
      stdinIsLarge,
      signal: watchdog.signal,
      onOutput(stream, data) {
        if (stream === 'stderr') stderr += stderr.length < STDERR_LIMIT ? data : '';
        else if (!onData) stdout.push(data);
        else {
          watchdog.feed();
          return onData(data);
        }
      },
    });
    if (exitCode !== 0) throw failure(side, task, exitCode, stderr);
    return textOf(Buffer.concat(stdout));
  } finally {
    watchdog.stop();
  }
}

async function* watched(content: AsyncIterable<Buffer>, watchdog: Watchdog): AsyncIterable<Buffer> {
  for await (const chunk of content) {
    watchdog.feed();
    yield chunk;
  }
  watchdog.rest();
}

function failure(side: Side, task: string, exitCode: number, stderr: string): ScriptFailure {
  // GNU tar reports a write that filled the disk only by its length.
  const [first = ''] = stderr
    .trim()
    .replace(/Wrote only \d+ of.*/, 'No space left on device')
    .split('\n');
  // A tool's complaint about a temporary file ends in the cause, and the rest would only confuse.
  const cause = /\.scc-|^cat: /.test(first) ? first.replace(/^.*: /, '') : first;
  const message = `cannot ${task}${onHost(side)}: ${cause || `exit code ${exitCode}`}`;
  return new ScriptFailure(message, advice(side, exitCode, stderr), exitCode, stderr);
}

function advice({ settings }: Side, exitCode: number, stderr: string): string | undefined {
  if (exitCode === IS_A_FOLDER) return 'to put the file in that folder, end the destination in /';
  if (!settings.sudo && /Permission denied|not permitted/.test(stderr)) return 'set `sudo` to true to act as root';
  return /No space left|Wrote only|quota exceeded/i.test(stderr)
    ? 'a file needs room beside the one that it replaces'
    : undefined;
}
