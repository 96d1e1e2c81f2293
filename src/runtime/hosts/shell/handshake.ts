import type { Stream } from '../../../program/index.ts';
import { HostError, NoShell } from '../../../values/errors.ts';
import { type HostTarget, isOverSsh } from '../transport.ts';
import { splitMarks } from './marks.ts';
import { firstWordLimit, lastWords, saysExpired, stalledLogin } from './stalled.ts';
import { deferred, within } from './wait.ts';
import type { Wire, WireShape } from './wire.ts';

const LONGEST_NOISE = 1000;
/** sudo can spend a minute on a name server that is down. */
const SILENCE_LIMIT_MS = 120_000;

/** The login has changed the channel, as session recorders do, and the shell must be started anew for that. */
export class OtherShape extends Error {
  constructor(readonly shape: WireShape) {
    super();
  }
}

/** Reads a starting shell's messages one at a time. What rc files and sudo print is kept only to explain a failure. */
export class Handshake {
  exitCode: number | undefined;
  private readonly messages: string[][] = [];
  private arrived = deferred();
  private noise = '';
  private limitMs: number;
  private failure: Error | undefined;
  /** Those that the session's own messages came on. */
  readonly streams = new Set<Stream>();

  constructor(
    private readonly wire: Wire,
    private readonly target: HostTarget,
    /** A second mark, for messages whose text other users of the host can see. */
    readonly publicToken: string,
  ) {
    // Any other transport has already waited for its shell.
    this.limitMs = isOverSsh(target) ? firstWordLimit(target) : SILENCE_LIMIT_MS;
    const receive = (words: string[]): void => {
      this.limitMs = SILENCE_LIMIT_MS;
      this.messages.push(words);
      this.arrived.resolve();
    };
    const splitter = (): ((chunk: Buffer) => void) =>
      splitMarks(this.publicToken, {
        data: (bytes) => this.overhear(this.noise + bytes),
        message: (text) => receive(text.replace(/\r+$/, '').split(' ')),
      });
    const feed = { stdout: splitter(), stderr: splitter() };
    wire.listener = {
      data: (stream, bytes) => feed[stream](bytes),
      message: (stream, words) => {
        this.streams.add(stream);
        receive(words);
      },
    };
    wire.onClose = (code) => {
      this.exitCode = code;
      this.arrived.resolve();
    };
  }

  /** Undefined once the channel has closed. */
  async next(): Promise<string[] | undefined> {
    if (this.messages.length === 0 && this.wire.isOpen && !this.failure) {
      this.arrived = deferred();
      const arrival = this.arrived.promise.then(() => true);
      if (!(await within(this.limitMs, arrival))) throw stalledLogin(this.target, this.noise);
    }
    if (this.failure) throw this.failure;
    return this.messages.shift();
  }

  get said(): string {
    return lastWords(this.noise);
  }

  private overhear(printed: string): void {
    this.noise = printed.slice(-LONGEST_NOISE);
    if (saysExpired(printed)) this.failure = stalledLogin(this.target, printed);
    else if (printed.includes('scc-found-a-terminal')) this.failure = new OtherShape('terminal');
    if (this.failure) this.arrived.resolve();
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
