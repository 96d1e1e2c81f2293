import type { Operation } from '../../operations/definition.ts';
import { textOf } from '../../values/bytes.ts';
import type { Table } from '../../values/value.ts';

const NEWLINE = 0x0a;

/** The controller's half of an operation that asks for something. */
export interface Respondent {
  /** More variables for the host's script. */
  values: Record<string, string>;
  /** For the change that the host names next. */
  diff?: string;
  /** The question has shown that the host has nothing left to do. */
  isDone?: boolean;
  /** Unless `isDone`, the script is then run again, with `values` as they have become. */
  respond(question: OperationAnswers): Promise<void>;
}

/** Reads the tagged lines of an operation as they arrive. templates/host/operations/library.sh lists the tags. */
export class OperationAnswers {
  changed = false;
  readonly result: Table = {};
  fault: string | undefined;
  help: string | undefined;
  depends: string | undefined;
  /** The lines for `capture`. */
  readonly output: string[] = [];
  /** What the host wants of the controller before it is run again, and the lines that go with that. */
  ask: string | undefined;
  readonly data: string[] = [];
  scratch = '';
  #unfinishedLine: Buffer = Buffer.alloc(0);
  #earlierLines = '';
  #diff: string | undefined;

  constructor(
    private readonly operation: Operation,
    private readonly onChange: (description: string, diff?: string) => void,
  ) {
    for (const [name, { type }] of Object.entries(operation.result)) if (type === 'list') this.result[name] = [];
  }

  read(data: Buffer): void {
    const bytes = Buffer.concat([this.#unfinishedLine, data]);
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    this.#unfinishedLine = bytes.subarray(end);
    for (const line of textOf(bytes.subarray(0, end)).split('\n').slice(0, -1)) this.#take(line);
  }

  #take(line: string): void {
    const [tag, lastLine] = splitFirstWord(line);
    const text = this.#earlierLines + lastLine;
    this.#earlierLines = tag === 'part' ? `${text}\n` : '';
    if (tag === 'fault' || tag === 'help' || tag === 'depends') this[tag] = text;
    else if (tag === 'ask' || tag === 'scratch') this[tag] = text;
    else if (tag === 'output' || tag === 'data') this[tag].push(text);
    else if (tag === 'result' || tag === 'item') this.#takeResult(...splitFirstWord(text));
    else if (tag === 'change') {
      this.changed = true;
      this.onChange(text, this.#diff);
      this.#diff = undefined;
    } else if (tag === 'diff') this.#diff = text;
  }

  #takeResult(name: string, text: string): void {
    const type = this.operation.result[name]?.type;
    if (type === 'list') (this.result[name] as string[]).push(text);
    else if (type === 'boolean') this.result[name] = text === 'true';
    else if (type) this.result[name] = type === 'integer' ? Number(text) : text;
  }
}

function splitFirstWord(text: string): [string, string] {
  const space = text.indexOf(' ');
  return space < 0 ? [text, ''] : [text.slice(0, space), text.slice(space + 1)];
}
