import type { Stream } from '../../../program/index.ts';
import type { RunEvent, StepRun } from '../../../runtime/events.ts';
import type { LogLevel } from '../../../values/display.ts';
import { formatDuration } from '../../../values/display.ts';
import { plainText, splitOpenEscape } from './plain-text.ts';
import { isInterruption } from './step-status.ts';

export interface LogLine {
  at: number;
  level: LogLevel;
  /** Absent for what scc itself says. */
  stream?: Stream;
  /** One line, with nothing in it that a terminal would obey. */
  text: string;
  /** The key of its step. */
  step?: string;
  host?: string;
  /** It is the next piece of a long line: the last one of the same step and stream. */
  continues?: true;
  /** What the step wrote before it belongs to an attempt that failed. */
  endsAttempt?: true;
}

const MAX_LINES = 250_000;
const MAX_CHARACTERS = 40_000_000;
/** A longer line is broken. */
const LONGEST_LINE = 2000;
const PIECE = new RegExp(`.{1,${LONGEST_LINE}}`, 'gsu');

interface Unfinished {
  decoder: InstanceType<typeof TextDecoder>;
  line: LogLine;
}

/** A run's output and messages as lines. Past its limits the oldest are dropped. */
export class RunLog {
  lines: LogLine[] = [];
  /** How many lines came before `lines[0]`. */
  dropped = 0;
  #characters = 0;
  readonly #open = new Map<string, Unfinished>();

  /** Output that has no newline yet, to be shown after `lines`. */
  get unfinished(): LogLine[] {
    return [...this.#open.values()].flatMap(({ line }) => {
      const text = plainText(splitOpenEscape(line.text)[0]);
      return text ? { ...line, text } : [];
    });
  }

  record(event: RunEvent, at: number): void {
    const say = (level: LogLevel, message: string, step?: StepRun, host = step?.host): void => {
      for (const text of message.trimEnd().split('\n')) this.#add({ at, level, text, step: step?.key, host });
    };
    if (event.type === 'output') this.#write(event, at);
    else if (event.type === 'log') say(event.level, `${event.message}\n${event.diff ?? ''}`, event.step, event.host);
    else if (event.type === 'step_started' && event.detail)
      say('debug', detailLine(event.step, event.detail), event.step);
    else if (event.type === 'retry') {
      const { attempt, attempts, error, delayMs, step } = event;
      this.#end(step);
      const again = delayMs > 0 ? `again in ${formatDuration(delayMs)}` : 'trying again';
      say('warn', `attempt ${attempt} of ${attempts}: ${error.message}; ${again}`, step);
      (this.lines.at(-1) as LogLine).endsAttempt = true;
    } else if (event.type === 'step_finished') {
      const { step, error, allowed } = event;
      this.#end(step);
      if (error && (error.step ?? step).key === step.key)
        say(allowed || isInterruption(error) ? 'warn' : 'error', error.message, step);
    } else if (event.type === 'run_finished')
      for (const { message, step } of event.errors) if (!step) say('error', message);
  }

  #write({ step, stream, data }: Extract<RunEvent, { type: 'output' }>, at: number): void {
    const name = `${stream} ${step.key}`;
    const fresh: LogLine = { at, level: 'info', stream, text: '', step: step.key, host: step.host };
    const { decoder, line } = this.#open.get(name) ?? { decoder: new TextDecoder(), line: fresh };
    const texts = (line.text + decoder.decode(data, { stream: true })).split('\n');
    let rest = texts.pop() ?? '';
    let { continues } = line;
    for (const text of texts) {
      this.#add({ ...fresh, continues, text });
      continues = undefined;
    }
    // A progress bar redraws its line without end: only the last drawing is kept.
    rest = rest.slice(rest.replace(/\r+$/, '').lastIndexOf('\r') + 1);
    if (rest.length > LONGEST_LINE) {
      // An escape is not cut in two, unless it is too long to be one.
      const [whole, open] = splitOpenEscape(rest);
      const isEscape = open.length <= LONGEST_LINE;
      const pieces = piecesOf(plainText(isEscape ? whole : rest));
      rest = pieces.pop() + (isEscape ? open : '');
      for (const text of pieces) {
        this.#add({ ...fresh, continues, text });
        continues = true;
      }
    }
    this.#open.set(name, { decoder, line: { ...fresh, continues, text: rest } });
  }

  #end(step: StepRun): void {
    for (const name of [`stdout ${step.key}`, `stderr ${step.key}`]) {
      const open = this.#open.get(name);
      const text = open && open.line.text + open.decoder.decode();
      if (text) this.#add({ ...open.line, text });
      this.#open.delete(name);
    }
  }

  #add(line: LogLine): void {
    const text = plainText(line.text);
    for (const [index, piece] of piecesOf(text).entries())
      this.lines.push({ ...line, text: piece, continues: index > 0 || line.continues });
    this.#characters += text.length;
    if (this.lines.length <= MAX_LINES && this.#characters <= MAX_CHARACTERS) return;
    const oldest = this.lines.splice(0, Math.ceil(this.lines.length / 5));
    this.dropped += oldest.length;
    for (const { text } of oldest) this.#characters -= text.length;
  }
}

/** No piece ends in half a character. */
function piecesOf(text: string): string[] {
  return text.length <= LONGEST_LINE ? [text] : (text.match(PIECE) as string[]);
}

/** Only a command gets a shell's prompt. */
const detailLine = ({ action }: StepRun, detail: string): string =>
  ['local', 'remote', 'remote_sudo'].includes(action) ? `$ ${detail}` : detail;
