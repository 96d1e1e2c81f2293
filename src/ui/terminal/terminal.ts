/** The other screen, no cursor, no wrapping at the edge, and marks around a paste. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
const LEAVE = '\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';
// biome-ignore lint/suspicious/noControlCharactersInRegex: the codes that set a colour
const COLOURS = /\x1b\[(?:[349]\d|10\d)m/g;

export interface Size {
  columns: number;
  rows: number;
}

/** Takes the whole terminal, and gives it back as it was. */
export class Terminal {
  #isTaken = false;
  #shown: string[] = [];

  constructor(onResize: () => void, onGone: () => void) {
    process.stdin.on('error', onGone).on('end', onGone);
    process.stdout.on('error', onGone).on('resize', () => {
      this.#shown = [];
      onResize();
    });
    // The monitor runs before a crash is printed, so that it can be read.
    process.on('exit', () => this.release()).on('uncaughtExceptionMonitor', () => this.release());
  }

  get size(): Size {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  get isTaken(): boolean {
    return this.#isTaken;
  }

  take(): void {
    if (this.#isTaken) return;
    this.#isTaken = true;
    this.#shown = [];
    process.stdin.setRawMode(true).resume();
    process.stdout.write(ENTER);
  }

  release(): void {
    if (!this.#isTaken) return;
    this.#isTaken = false;
    process.stdout.write(LEAVE);
    process.stdin.setRawMode(false).pause();
  }

  /** Gives the terminal to the shell until `fg`. Returns at once where there is no shell to go back to. */
  suspend(): void {
    if (!this.#isTaken) return;
    this.release();
    // To the whole group, as the terminal itself would send it: under npx, the shell waits for another process.
    process.kill(0, 'SIGTSTP');
    this.take();
    // The window may have changed meanwhile, and a stopped process is not told.
    process.kill(process.pid, 'SIGWINCH');
  }

  /** Writes only the lines that differ from the last frame. */
  paint(frame: string): void {
    if (!this.#isTaken) return;
    const lines = (process.env.NO_COLOR ? frame.replace(COLOURS, '') : frame).split('\n');
    const next = Array.from({ length: this.size.rows }, (_, row) => lines[row] ?? '');
    const changes = next.map((line, row) =>
      line === this.#shown[row] ? '' : `\x1b[${row + 1};1H\x1b[2K${line}\x1b[0m`,
    );
    this.#shown = next;
    if (changes.some(Boolean)) process.stdout.write(changes.join(''));
  }
}
