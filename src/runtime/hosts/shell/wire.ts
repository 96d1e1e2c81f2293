import type { Stream } from '../../../program/index.ts';
import type { Channel } from '../transport.ts';
import { randomToken, splitMarks } from './marks.ts';
import { deferred, ignore, within } from './wait.ts';

interface WireListener {
  data(stream: Stream, bytes: Buffer): Promise<void> | void;
  message(stream: Stream, words: string[]): void;
}

const STREAMS = ['stdout', 'stderr'] as const;
/** How long output may trail behind the end of its process. */
const LAST_OUTPUT_MS = 200;
/** The same for a shell that is meant to end, whose last output says how its job went. */
const LAST_RESULT_MS = 10_000;

/** `joined` is pipes on which stderr arrives with stdout. */
export type WireShape = 'pipes' | 'joined' | 'terminal';

const PARTING_MS = 500;

export const DEAF: WireListener = { data: ignore, message: ignore };

/** A channel to a shell, read as output and messages. */
export class Wire {
  readonly token = randomToken();
  /** Marks stderr's bytes where there is only one stream. */
  readonly hexToken: string | undefined;
  listener = DEAF;
  isOpen = true;
  /** Told once, with the exit code if the shell ended by itself. */
  onClose: (code?: number) => void = ignore;
  isMeantToEnd = false;
  private holds = 0;
  private drained = deferred();

  constructor(
    private readonly channel: Channel,
    private readonly shape: WireShape,
  ) {
    const feed = { stdout: this.splitter('stdout'), stderr: this.splitter('stderr') };
    if (shape !== 'pipes') {
      this.hexToken = randomToken();
      const message = (hex: string): void => feed.stderr(Buffer.from(hex.replace(/\s/g, ''), 'hex'));
      feed.stdout = splitMarks(this.hexToken, { data: feed.stdout, message });
    }
    const silent = STREAMS.map((stream) => {
      channel[stream].on('data', feed[stream]).on('error', ignore);
      return new Promise((resolve) => channel[stream].once('end', resolve).once('close', resolve));
    });
    channel.stdin.on('error', ignore).on('drain', () => this.drained.resolve());
    channel.ended.then(async ({ code }) => {
      if (this.isOpen) await within(this.isMeantToEnd ? LAST_RESULT_MS : LAST_OUTPUT_MS, Promise.all(silent));
      this.close(code);
    });
  }

  /** Returns a promise when the writer should wait for room. */
  send(data: Buffer | string): Promise<void> | undefined {
    if (!this.isOpen) return undefined;
    if (!this.channel.stdin.writableNeedDrain) this.drained = deferred();
    return this.channel.stdin.write(data) ? undefined : this.drained.promise;
  }

  get kind(): 'terminal' | 'pipes' {
    return this.shape === 'terminal' ? 'terminal' : 'pipes';
  }

  get canEndInput(): boolean {
    return this.channel.halfCloses === true && this.shape !== 'terminal';
  }

  endInput(): void {
    if (this.isOpen) this.channel.stdin.end();
  }

  /** For a shell that is ready. A session recorder's terminal may never pass on that the channel has closed. */
  async leave(): Promise<void> {
    if (!this.isOpen || this.shape !== 'terminal') return this.close();
    this.send('bye\n');
    this.isOpen = false;
    this.listener = DEAF;
    this.drained.resolve();
    this.onClose();
    await within(PARTING_MS, this.channel.ended);
    this.channel.destroy();
  }

  close(code?: number): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.listener = DEAF;
    this.drained.resolve();
    this.channel.destroy();
    this.onClose(code);
  }

  private splitter(stream: Stream): (chunk: Buffer) => void {
    return splitMarks(this.token, {
      data: (bytes) => this.holdFor(this.listener.data(stream, bytes)),
      message: (text) => this.listener.message(stream, text.replace(/\r$/, '').split(' ')),
    });
  }

  private holdFor(reader: Promise<void> | void): void {
    if (!reader) return;
    if (this.holds++ === 0) for (const stream of STREAMS) this.channel[stream].pause();
    const release = (): void => {
      if (--this.holds === 0) for (const stream of STREAMS) this.channel[stream].resume();
    };
    reader.then(release, release);
  }
}
