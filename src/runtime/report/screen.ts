import { fstatSync } from 'node:fs';
import type { Writable } from 'node:stream';
import type { Stream } from '../../program/index.ts';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Colour = keyof typeof COLOURS;

/** Two output streams, which may be one. It knows where a line is unfinished, and keeps a status line out of the way. */
export class Screen {
  /** Why output was lost, unless it was only that the reader went away. */
  problem: string | undefined;
  /** Must stay off where anything else writes to these streams. */
  batchesLines = false;
  private readonly midLine = new Set<Writable>();
  private readonly broken = new Set<Writable>();
  private readonly draining = new Map<Writable, Promise<void>>();
  private hasStatus = false;
  private asking = false;
  /** The stream whose writes wait for the end of this turn of the event loop. */
  private corked: Writable | undefined;

  constructor(
    private readonly streams: Record<Stream, Writable>,
    readonly isTerminal = false,
    private readonly coloured = false,
    onReaderGone?: () => void,
  ) {
    for (const stream of new Set(Object.values(streams))) {
      stream.on('error', (error: NodeJS.ErrnoException) => {
        this.broken.add(stream);
        if (stream !== streams.stdout) return;
        if (error.code === 'EPIPE' || error.code === 'ECONNRESET') onReaderGone?.();
        else this.problem = `cannot write the output: ${error.message}`;
      });
    }
  }

  static ofProcess(onReaderGone?: () => void): Screen {
    const { stdout, stderr, env } = process;
    const [out, err] = [fstatSync(1), fstatSync(2)];
    // After 2>&1, two queues into one pipe would tear each other's lines.
    const joined = out.dev === err.dev && out.ino === err.ino && out.ino !== 0;
    const isTerminal = stderr.isTTY === true && env.TERM !== 'dumb';
    return new Screen(
      { stdout, stderr: joined ? stdout : stderr },
      isTerminal,
      isTerminal && !env.NO_COLOR,
      onReaderGone,
    );
  }

  paint(colour: Colour, text: string): string {
    return this.coloured && text ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
  }

  /** Gives a promise while the reader is behind. */
  write(name: Stream, data: Buffer | string): Promise<void> | undefined {
    const stream = this.streams[name];
    if (data.length === 0 || this.broken.has(stream)) return undefined;
    this.status('');
    if (stream !== this.corked) this.release();
    const last = data.at(-1);
    if (last === '\n' || last === 10) this.midLine.delete(stream);
    else this.midLine.add(stream);
    return stream.write(data) ? undefined : this.drained(stream);
  }

  /** Ends a line that a command left unfinished. */
  startLine(name: Stream): void {
    if (this.midLine.has(this.streams[name])) this.write(name, '\n');
  }

  /** A line of scc's own, on stderr. */
  line(text: string): void {
    this.hold();
    this.startLine('stderr');
    this.write('stderr', `${text}\n`);
  }

  /** Draws a line that the next output replaces. */
  status(text: string): void {
    const { stderr } = this.streams;
    const isFree = !this.asking && !this.midLine.has(stderr) && !this.broken.has(stderr);
    if (!isFree || !(text || this.hasStatus)) return;
    // Wrapping is off while it is drawn, so that a line of wide characters can still be erased.
    stderr.write(text ? `\r\x1b[?7l${text}\x1b[K\x1b[?7h` : '\r\x1b[K');
    this.hasStatus = text !== '';
  }

  beginQuestion(prompt: string): void {
    this.startLine('stderr');
    this.write('stderr', this.paint('bold', prompt));
    this.asking = true;
  }

  /** `echoed` says that the terminal has shown the Enter key itself. */
  endQuestion(echoed: boolean): void {
    this.asking = false;
    if (echoed) this.midLine.delete(this.streams.stderr);
    else this.startLine('stderr');
  }

  async flush(): Promise<void> {
    this.release();
    this.status('');
    for (const stream of Object.values(this.streams)) {
      if (!this.broken.has(stream) && stream.writableLength > 0) await new Promise((done) => stream.write('', done));
    }
    // A failed write is reported a tick later.
    await new Promise(setImmediate);
  }

  /** The lines that end one step and begin the next are written together, once that step is on its way. */
  private hold(): void {
    if (this.corked || !this.batchesLines) return;
    this.corked = this.streams.stderr;
    this.corked.cork();
    setImmediate(() => this.release());
  }

  private release(): void {
    this.corked?.uncork();
    this.corked = undefined;
  }

  private drained(stream: Writable): Promise<void> {
    const waiting =
      this.draining.get(stream) ??
      new Promise<void>((resolve) => {
        const done = (): void => {
          stream.off('drain', done).off('error', done);
          this.draining.delete(stream);
          resolve();
        };
        stream.on('drain', done).on('error', done);
      });
    this.draining.set(stream, waiting);
    return waiting;
  }
}
