import stringWidth from 'string-width';
import { printable } from '../../../values/display.ts';
import type { WatchedRun } from '../../model/run/controller.ts';
import type { LogLine } from '../../model/run/run-log.ts';
import { isWithin } from '../../model/run/run-state.ts';
import { type Lines, Pager } from '../pager.ts';
import { closingLines } from '../result.ts';
import type { Size } from '../terminal.ts';
import { oneLine, shortened, wrap, wrapWords } from '../text.ts';

interface OutputRow {
  line: LogLine;
  /** Whose it is, where several hosts or steps share the pane. */
  prefix: string;
  text: string;
}

const LONGEST_PREFIX = 20;

/** The output of one step and all that is inside it, or of the whole run. */
export class OutputPane {
  readonly pager = new Pager();
  #step: string | undefined;
  #closing: LogLine[] | undefined;
  /** As last drawn. */
  #size: Size = { columns: 80, rows: 10 };

  constructor(
    private readonly controller: WatchedRun,
    private readonly isVerbose: boolean,
  ) {}

  show(step: string | undefined): void {
    this.#step = step;
    this.pager.follow();
  }

  press(name: string): void {
    const { rows } = this.#size;
    const page = Math.max(1, rows - 1);
    if (name === 'home') this.pager.rewind();
    if (name === 'end') this.pager.follow();
    const by = { pageup: -page, pagedown: page, home: 0 }[name];
    if (typeof by === 'number') this.pager.scroll(this.#lines(), rows, by);
  }

  visible(size: Size): OutputRow[] {
    this.#size = size;
    return this.pager.visible(this.#lines(), size.rows);
  }

  #lines(): Lines<OutputRow> {
    const { log, state } = this.controller;
    const { dropped, lines } = log;
    if (state.result) this.#closing ??= closingLines(this.controller);
    const last = [...log.unfinished, ...(this.#closing ?? [])];
    const selected = this.#step;
    const keys = new Set(
      selected === undefined ? [] : [...state.steps.keys()].filter((key) => isWithin(state, key, selected)),
    );
    const rowsOf = (index: number): OutputRow[] => {
      const line = lines[index - dropped] ?? last[index - dropped - lines.length];
      if (!line || (selected !== undefined && !keys.has(line.step ?? ''))) return [];
      return line.level === 'debug' && !this.isVerbose && !this.#isCommand(line) ? [] : this.#rowsOf(line);
    };
    return { first: dropped, end: dropped + lines.length + last.length, rowsOf };
  }

  /** A step has other lines of that level too, such as the whole result of a playbook's task. */
  #isCommand({ step = '', text }: LogLine): boolean {
    const detail = this.controller.state.steps.get(step)?.detail;
    return detail !== undefined && printable(`$ ${detail}`).includes(text);
  }

  #rowsOf(line: LogLine): OutputRow[] {
    const { steps } = this.controller.state;
    const whose = line.step === undefined ? line.host : steps.get(line.step)?.prefix;
    const isOwn = whose === undefined || whose === steps.get(this.#step ?? '')?.prefix;
    const prefix = isOwn ? '' : `${shortened(oneLine(whose), LONGEST_PREFIX)} │ `;
    const width = Math.max(10, this.#size.columns - stringWidth(prefix));
    return (line.stream ? wrap : wrapWords)(line.text, width).map((text) => ({ line, prefix, text }));
  }
}
