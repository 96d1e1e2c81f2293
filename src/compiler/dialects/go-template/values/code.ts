import { isIdentifier } from '../../kit/names.ts';
import type { Draft } from '../../kit/native.ts';

type Kind = 'text' | 'number' | 'boolean' | 'list' | 'table' | 'any';

/** What is known of a value before the run. It decides which conversions must be written out. */
export interface Shape {
  kind: Kind;
  /** It may be missing, so it is read only with a fallback. */
  maybe?: boolean;
  /** Of kind `any`, and known to be a list or a table on some path. */
  mixed?: boolean;
  fields?: Map<string, Shape>;
  item?: Shape;
}

/** One of our expressions. */
export interface Code extends Shape {
  js: string;
  /** How tightly it binds; a name or a call has none. */
  rank?: number;
  constant?: string | number | boolean | null;
  /** Of text, a list or a table that is written out. */
  parts?: Code[];
  items?: Code[];
  entries?: Map<string, Code>;
  /** Of Go's `and` and `or`, which give an operand but are mostly wanted for their truth. */
  logic?: { operator: '&&' | '||'; operands: Code[] };
  /** Of `quote` and `squote`: what is inside the quotes. */
  quoted?: { as: 'double' | 'single'; value: Code };
  /** A plainer test than comparing it with this text. */
  isText?(text: string): Code;
  /** Of `!test`. */
  negated?: Code;
  /** The same value as a part of a document, with positions. */
  draft?: Draft;
}

const [CHOICE, LOGIC, COMPARISON, UNARY, ATOM] = [0, 1, 2, 3, 4];

function rankOf(skeleton: string): number {
  let outline = skeleton.replace(/"(?:\\.|[^"\\])*"/g, '_');
  for (let last = ''; last !== outline; ) [last, outline] = [outline, outline.replace(/[([{][^()[\]{}]*[)\]}]/g, '_')];
  if (/ \?\?? /.test(outline)) return CHOICE;
  if (/&&|\|\|/.test(outline)) return LOGIC;
  return outline.includes(' ') ? COMPARISON : /^[!~-]/.test(outline) ? UNARY : ATOM;
}

function rankNeeded(before: string, after: string): number {
  if (/([([,:] ?|=> )$/.test(before) && /^([)\],]| \}|$)/.test(after)) return CHOICE;
  if (/(^|[([]|(, |&& |\|\| |[^?]\? |: |=> ))$/.test(before) && /^($|[)\],]| (&&|\|\||\?|:) )/.test(after))
    return COMPARISON;
  return /^(\??\.|\[)/.test(after) || /[!~-]$/.test(before) ? ATOM : UNARY;
}

export const bracketed = (code: Code, rank = ATOM): string => ((code.rank ?? ATOM) < rank ? `(${code.js})` : code.js);

type Writer = (texts: readonly string[], ...operands: (Code | Code[] | string)[]) => Code;

/** A tag for template strings: a Code gets parentheses where it needs them, a list is arguments, text goes in as it is. */
export const writerFor =
  ({ kind, maybe, mixed, fields, item }: Shape): Writer =>
  (texts, ...operands) => {
    const around = (write: (operand: Code | Code[], index: number) => string): string =>
      texts.reduce((all, next, index) => {
        const operand = operands[index - 1] ?? '';
        return all + (typeof operand === 'string' ? operand : write(operand, index - 1)) + next;
      });
    const source = around((operand, index) => {
      if (Array.isArray(operand)) return operand.map((each) => each.js).join(', ');
      const isBetween = (at: number): string => texts[at] || (at > 0 && at < operands.length ? '.' : '');
      return bracketed(operand, rankNeeded(isBetween(index), isBetween(index + 1)));
    });
    return { kind, maybe, mixed, fields, item, js: source, rank: rankOf(around(() => '_')) };
  };

export const js = {
  text: writerFor({ kind: 'text' }),
  number: writerFor({ kind: 'number' }),
  boolean: writerFor({ kind: 'boolean' }),
  list: writerFor({ kind: 'list' }),
  texts: writerFor({ kind: 'list', item: { kind: 'text' } }),
  table: writerFor({ kind: 'table' }),
  any: writerFor({ kind: 'any' }),
  maybe: writerFor({ kind: 'any', maybe: true }),
};

/** A variable that holds a value of this shape. */
export const variableOf = (name: string, shape: Shape): Code => writerFor(shape)`${name.replaceAll('-', '_')}`;

export function constant(value: string | number | boolean | null, spelling?: string): Code {
  if (value === null) return { js: 'null', kind: 'any', maybe: true, constant: null };
  if (typeof value === 'string') return { js: JSON.stringify(value), kind: 'text', constant: value };
  const source = spelling && /^-?\d+\.\d+$/.test(spelling) ? spelling : String(value);
  return typeof value === 'number'
    ? { js: source, kind: 'number', constant: value, rank: UNARY }
    : { js: source, kind: 'boolean', constant: value };
}

export const MISSING = constant(null);

export const fieldAccess = (key: string, isOptional = false): string =>
  isIdentifier(key) ? `${isOptional ? '?' : ''}.${key}` : `${isOptional ? '?.' : ''}[${JSON.stringify(key)}]`;

/** The shape that all of these have. */
export function commonShape(all: Shape[]): Shape {
  const shapes = all.filter((shape) => (shape as Code).constant !== null);
  const maybe = all.some((shape) => shape.maybe) || undefined;
  const [first] = shapes;
  const mixed = shapes.some((shape) => shape.mixed || shape.kind === 'list' || shape.kind === 'table');
  if (!first || shapes.some(({ kind }) => kind === 'any' || kind !== first.kind)) return { kind: 'any', maybe, mixed };
  const items = shapes.flatMap(({ item }) => item ?? []);
  const keys = new Set(shapes.flatMap(({ fields }) => [...(fields?.keys() ?? [])]));
  const field = (key: string): Shape =>
    commonShape(shapes.map(({ fields }) => (fields ? (fields.get(key) ?? MISSING) : { kind: 'any', maybe: true })));
  return {
    kind: first.kind,
    maybe,
    item: items.length === shapes.length ? commonShape(items) : undefined,
    fields: keys.size > 0 ? new Map([...keys].map((key) => [key, field(key)])) : undefined,
  };
}

export function orElse(code: Code, fallback: Code): Code {
  if (!code.maybe) return code;
  if (code.constant === null) return fallback;
  const isChain = (each: Code): boolean => /^[\w.?]+( \?\? [\w.?]+)*$/.test(each.js);
  const [left, right] = [code, fallback].map((each) => (isChain(each) ? each.js : bracketed(each, UNARY)));
  const source = `${left?.replace(/ \?\? null$/, '')} ?? ${right}`;
  return { ...commonShape([code, fallback]), maybe: fallback.maybe, js: source, rank: CHOICE };
}

/** In a form that may be stored or passed on, even if it is missing. */
export const orNull = (code: Code): Code => (/(^|\?\? )null$/.test(code.js) ? code : orElse(code, MISSING));

export const listOf = (items: Code[]): Code => ({
  ...js.list`[${items.map(orNull)}]`,
  items,
  item: items.length > 0 ? commonShape(items) : undefined,
});

export function tableOf(entries: Map<string, Code>): Code {
  const fields = [...entries].map(
    ([key, value]) => `${isIdentifier(key) ? key : JSON.stringify(key)}: ${orNull(value).js}`,
  );
  return { js: fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}', kind: 'table', fields: entries, entries };
}

export function choice(test: Code, yes: Code, no: Code): Code {
  if (test.constant !== undefined) return test.constant ? yes : no;
  return yes.js === no.js ? yes : writerFor(commonShape([yes, no]))`${test} ? ${orNull(yes)} : ${orNull(no)}`;
}

export function logical(operator: '&&' | '||', tests: Code[]): Code {
  const neutral = operator === '&&';
  const open = tests.filter((test) => test.constant !== neutral);
  if (open.some((test) => test.constant === !neutral)) return constant(!neutral);
  if (open.length < 2) return open[0] ?? constant(neutral);
  const other = neutral ? '||' : '&&';
  const operands = open.map((test) => bracketed(test, test.js.includes(other) ? COMPARISON : LOGIC));
  return { js: operands.join(` ${operator} `), kind: 'boolean', rank: LOGIC };
}

export const not = (test: Code): Code =>
  test.constant === undefined ? (test.negated ?? { ...js.boolean`!${test}`, negated: test }) : constant(!test.constant);

export function arrow(parameters: string[], body: Code): Code {
  const result = orNull(body).js;
  const head = parameters.length === 1 && isIdentifier(parameters.join()) ? parameters : `(${parameters.join(', ')})`;
  return { js: `${head} => ${result.startsWith('{') ? `(${result})` : result}`, kind: 'any', rank: CHOICE };
}
