import { HostError, NoShell } from '../../../values/errors.ts';
import type { HostTarget } from '../transport.ts';
import { randomToken, splitMarks } from './marks.ts';
import { deferred, within } from './wait.ts';
import type { Wire } from './wire.ts';

const LONGEST_NOISE = 1000;
/** sudo can spend a minute on a name server that is down. */
const SILENCE_LIMIT_MS = 120_000;
const SILENCE_HELP = 'an rc file, or sudo, may be waiting for an answer that scc cannot give';

/** Reads a starting shell's messages one at a time. What rc files and sudo print is kept only to explain a failure. */
export class Handshake {
  /** A second mark, for messages whose text other users of the host can see. */
  readonly publicToken = randomToken();
  exitCode: number | undefined;
  private readonly messages: string[][] = [];
  private arrived = deferred();
  private noise = '';

  constructor(
    private readonly wire: Wire,
    private readonly host: string,
  ) {
    const receive = (words: string[]): void => {
      this.messages.push(words);
      this.arrived.resolve();
    };
    const splitter = (): ((chunk: Buffer) => void) =>
      splitMarks(this.publicToken, {
        data: (bytes) => {
          this.noise = (this.noise + bytes).slice(-LONGEST_NOISE);
        },
        message: (text) => receive(text.replace(/\r+$/, '').split(' ')),
      });
    const feed = { stdout: splitter(), stderr: splitter() };
    wire.listener = { data: (stream, bytes) => feed[stream](bytes), message: (_, words) => receive(words) };
    wire.onClose = (code) => {
      this.exitCode = code;
      this.arrived.resolve();
    };
  }

  /** Undefined once the channel has closed. */
  async next(): Promise<string[] | undefined> {
    if (this.messages.length === 0 && this.wire.isOpen) {
      this.arrived = deferred();
      if (
        !(await within(
          SILENCE_LIMIT_MS,
          this.arrived.promise.then(() => true),
        ))
      ) {
        throw new HostError('login', `${this.host} fell silent while its shell started${this.said}`, SILENCE_HELP);
      }
    }
    return this.messages.shift();
  }

  /** The end of a sentence: what the host last printed, after a colon. */
  get said(): string {
    const lines = this.noise.split(/[\r\n]+/).filter((line) => line.trim() && !line.includes('_scc'));
    return lines.length > 0 ? `: ${lines.slice(-3).join('\n')}` : '';
  }
}

export function noShell({ name }: HostTarget, { exitCode, said }: Handshake): never {
  if (exitCode === undefined) throw new HostError('unreachable', `the connection to ${name} closed${said}`);
  throw new NoShell(
    'login',
    `no shell could be started on ${name} (exit code ${exitCode})${said}`,
    'the account needs a login shell that runs commands, and `sh` on its PATH',
  );
}
