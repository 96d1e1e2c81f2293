import { DOCUMENT_LIMITS } from '../../../files/documents/limits.ts';
import type { SourceText } from '../../../files/documents/source.ts';
import type { Span } from '../../../program/index.ts';
import { jsonIn, toJson } from '../../../values/json.ts';
import { isTable, type Value } from '../../../values/value.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { blaming, mistake, unknownName } from '../kit/faults.ts';
import { joined, sliced, type TracedSource, traced, tracedTo } from './traced-text.ts';

const VALUE = /#\{\s*([A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*)\s*\}/g;
const LOOP =
  /(?<opening>#\{%\s*for\s+(?<item>\w+)\s+in\s+(?<source>\w+)(?:\s+(?<operation>split|jsonparse)(?:\s+"(?<separator>[^"]+)")?)?\s*%\})(?<body>.*?)#\{%\s*endfor\s*%\}/dgs;
const TAG = /#\{%[^\n]*?%\}/g;

type TemplateValues = ReadonlyMap<string, Value>;

/** net-shell's own template language, which it applies to the text of its file before it reads the YAML. */
export class FileTemplate {
  /** How many characters the loops and values have made. */
  #made = 0;

  constructor(
    private readonly source: SourceText,
    private readonly variables: TemplateValues,
    private readonly diagnostics: Diagnostics,
  ) {}

  render(): TracedSource {
    const unrolled = this.#replace(traced(this.source), LOOP, (loop, whole) => this.#unroll(loop, whole));
    for (const match of unrolled.text.matchAll(TAG)) {
      const help = "net-shell's program has only `for` with its `endfor`, and can `include` nothing";
      this.diagnostics.report(differs('this tag does nothing', help), this.#placeOf(match, unrolled));
    }
    return this.#fill(unrolled, this.variables);
  }

  #unroll({ groups = {}, indices, index }: RegExpExecArray, whole: TracedSource): TracedSource {
    const { item = '', source = '', operation, separator } = groups;
    const body = sliced(whole, ...(indices?.groups?.body ?? [0, 0]));
    if (/#\{%\s*for\s/.test(body.text))
      mistake('net-shell has no loop inside a loop', 'loop over one list of all the pairs');
    const text = this.variables.get(source) ?? unknownName('variable', source, this.variables.keys());
    const lines = itemsIn(`${text}`, source, operation, separator).flatMap((value) => {
      const filled = this.#fill(body, new Map([...this.variables, [item, value]]));
      this.#count(body.text.length);
      // Blank lines are dropped, and with them the line ends beside the two tags.
      const kept = [...filled.text.matchAll(/.+/g)].filter(([line]) => line.trim() !== '');
      return kept.map((line) => sliced(filled, line.index, line.index + line[0].length));
    });
    return joined(lines.flatMap((line, number) => (number > 0 ? [tracedTo('\n', index), line] : [line])));
  }

  /** A value may hold further tags. `outer` are the paths whose values this text came from. */
  #fill(input: TracedSource, values: TemplateValues, outer: string[] = []): TracedSource {
    return this.#replace(input, VALUE, (match) => {
      const { 0: written, 1: path = '', index } = match;
      const [name = '', ...fields] = path.split('.');
      if (outer.includes(path)) mistake(`\`${path}\` holds itself`, 'take its own tag out of its value');
      if (!values.has(name)) {
        const warning = differs(
          `there is no variable \`${name}\`, so this stays as text`,
          'net-shell itself refuses the file',
        );
        this.diagnostics.report(warning, this.#placeOf(match, input));
        return sliced(input, index, index + written.length);
      }
      const value = fields.reduce(fieldOf, values.get(name));
      const text = typeof value === 'string' ? value : toJson(withSortedKeys(value));
      this.#count(written.length + text.length);
      return this.#fill(tracedTo(text, input.origins[index]), values, [...outer, path]);
    });
  }

  #replace(
    input: TracedSource,
    pattern: RegExp,
    replacement: (match: RegExpExecArray, input: TracedSource) => TracedSource,
  ): TracedSource {
    const parts: TracedSource[] = [];
    let position = 0;
    for (const match of input.text.matchAll(pattern)) {
      const made = blaming(
        () => this.#placeOf(match, input),
        () => replacement(match, input),
      );
      parts.push(sliced(input, position, match.index), made);
      position = match.index + match[0].length;
    }
    return joined([...parts, sliced(input, position)]);
  }

  #placeOf({ 0: written, groups, index }: RegExpExecArray, { origins }: TracedSource): Span {
    const start = origins[index] ?? 0;
    return this.source.span(start, start + (groups?.opening ?? written).length);
  }

  #count(characters: number): void {
    this.#made += characters;
    if (this.#made > DOCUMENT_LIMITS.fileBytes)
      mistake(`this template makes more than ${DOCUMENT_LIMITS.fileBytes / 2 ** 20} MiB`, 'split the file');
  }
}

function itemsIn(text: string, name: string, operation?: string, separator?: string): Value[] {
  if (operation === 'split' && separator) return text.split(separator);
  if (operation !== 'jsonparse')
    mistake(`\`${name}\` is text, and no list`, 'after its name, write `jsonparse` or `split ","`');
  const data = jsonIn(text);
  if (isTable(data)) return sortedEntries(data).map(([key, value]) => ({ key, value }));
  return Array.isArray(data)
    ? data
    : mistake(`\`${name}\` is not a JSON list or object`, 'look at its brackets and quotes');
}

function fieldOf(value: Value, field: string): Value {
  if (!isTable(value))
    mistake(`this value has no fields, so it has no \`${field}\``, 'loop over JSON objects with `jsonparse`');
  return Object.hasOwn(value, field) ? value[field] : unknownName('field', field, Object.keys(value));
}

/** net-shell keeps an object in the order of its keys. */
const sortedEntries = (table: Record<string, Value>): [string, Value][] =>
  Object.entries(table).sort(([first], [second]) => (first < second ? -1 : 1));

function withSortedKeys(value: Value): Value {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  return isTable(value)
    ? Object.fromEntries(sortedEntries(value).map(([key, item]) => [key, withSortedKeys(item)]))
    : value;
}
