import { type Key, readKeys } from './keys.ts';
import type { TerminalScreen } from './screens/screen.ts';
import { type Size, Terminal } from './terminal.ts';

export interface Canvas {
  paint(frame: string): void;
  /** Ink has stopped: a view failed, or a signal is about to end the process. */
  lost(error?: unknown): void;
}

export type Mount = (canvas: Canvas) => (screen: TerminalScreen, size: Size) => void;

/** Drawing takes at most a fifth of the time, so that it never slows a run. */
const REST_PER_DRAWING = 4;
const FRAME_MS = 100;

interface DisplayEvents {
  /** Ctrl-C, which no screen gets. */
  interrupt(): void;
  hangUp(): void;
  crash(error: unknown): void;
}

/** Shows one screen at a time, and gives it the keys in order. */
export class Display {
  readonly terminal: Terminal;
  readonly #render: ReturnType<Mount>;
  #screen: TerminalScreen | undefined;
  #pressed = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #restUntil = 0;

  constructor(
    mount: Mount,
    private readonly events: DisplayEvents,
  ) {
    this.terminal = new Terminal(() => this.#draw(), events.hangUp);
    this.#render = mount({
      paint: (frame) => this.terminal.paint(frame),
      lost: (error) => (error ? events.crash(error) : this.terminal.release()),
    });
    readKeys(process.stdin, (key) => this.#press(key));
    setInterval(() => this.#screen?.kind === 'run' && this.#screen.isLive && this.refresh(), FRAME_MS).unref();
  }

  /** Keys that come between two screens are dropped: a second Enter in the browser must not start a deploy. */
  async show<Result>(screen: TerminalScreen & { closed: Promise<Result> }): Promise<Result> {
    this.#screen = screen;
    this.#draw();
    const result = await screen.closed;
    this.#screen = undefined;
    return result;
  }

  refresh(): void {
    this.#timer ??= setTimeout(() => this.#draw(), Math.max(0, this.#restUntil - performance.now()));
  }

  #press(key: Key): void {
    const screen = this.#screen;
    if (key.name === 'ctrl+c') this.events.interrupt();
    else if (key.name === 'ctrl+z') this.#suspend();
    else if (screen)
      this.#pressed = this.#pressed
        .then(() => (screen === this.#screen ? screen.press(key) : undefined))
        .then(() => this.refresh(), this.events.crash);
  }

  #suspend(): void {
    this.terminal.suspend();
    this.#draw();
  }

  #draw(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#screen || !this.terminal.isTaken) return;
    const began = performance.now();
    this.#render(this.#screen, this.terminal.size);
    this.#restUntil = performance.now() + Math.min(500, (performance.now() - began) * REST_PER_DRAWING);
  }
}
