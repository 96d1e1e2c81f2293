import { canonicalName } from '../../../program/name.ts';
import { entriesOf, type Node } from '../../read/node.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import { isIdentifier } from '../kit/names.ts';
import { ANY, BOOL, common, dictOf, FLOAT, INT, type Kind, kindOfData, listOf, STR } from './kinds.ts';

/** A piece of one of our expressions. */
export interface Code {
  source: string;
  /** How tightly it binds; a name, a literal or a call has no level. */
  level?: number;
  kind: Kind;
  constant?: string | number | boolean | null;
  /** The name as written, when it is one variable. */
  variable?: string;
  /** It prints as it was typed, whatever its type: `8.10` from a command line is a version. */
  isSpelled?: boolean;
  /** It without the `??` that excuses its absence. */
  bare?: Code;
  /** Those of a list that is written out. */
  items?: Code[];
  /** For an object whose parts are worked out when compiling. */
  part?(key: string | number): Code | undefined;
}

const LEVELS = ['?', '??', '||', '&&', '=== !==', '< <= > >=', '+ -', '* / %', '!'].map((level) => level.split(' '));
const levelOf = (operator: string): number => LEVELS.findIndex((level) => level.includes(operator));
const LONGEST = 100_000;

const RESERVED = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false finally for function if
  import in instanceof new null return super switch this throw true try typeof undefined var void while with`.split(
    /\s+/,
  ),
);

/** A name that an expression can hold. */
export const usableName = (name: string): string => (RESERVED.has(name) ? `${name}_` : name);

export function code(source: string, kind = ANY, level?: number): Code {
  if (source.length > LONGEST) mistake(`this grows past ${LONGEST} characters when written out`, 'split it into steps');
  return { source, kind, level };
}

export const variable = (name: string, kind = ANY): Code => ({
  get source(): string {
    return RESERVED.has(name) ? unsupported(`name \`${name}\` in an expression`, 'rename it') : canonicalName(name);
  },
  kind,
  variable: name,
});

export function literal(value: string | number | boolean | null): Code {
  const kind =
    typeof value === 'string' ? STR : typeof value === 'boolean' ? BOOL : Number.isInteger(value) ? INT : FLOAT;
  const level = typeof value === 'number' ? levelOf('!') : undefined;
  return { source: JSON.stringify(value), kind: value === null ? { is: 'none' } : kind, constant: value, level };
}

export const NONE = literal(null);

export const withKind = ({ source, level }: Code, kind: Kind): Code => ({ source, level, kind });

/** Its source, in brackets if it binds less tightly than `least`. */
export const operand = ({ source, level }: Code, least = LEVELS.length): string =>
  level !== undefined && level < least ? `(${source})` : source;

export function infix(left: Code, operator: string, right: Code, kind = BOOL): Code {
  const level = levelOf(operator);
  // `??` may not stand beside `||` or `&&` without brackets.
  const least = operator === '??' ? levelOf('===') : level;
  return code(`${operand(left, least)} ${operator} ${operand(right, least + 1)}`, kind, level);
}

export const prefix = (operator: string, of: Code, kind = BOOL): Code =>
  code(operator + operand(of), kind, levelOf('!'));

export const choice = (test: Code, yes: Code, no: Code): Code =>
  code(`${operand(test, 1)} ? ${operand(yes, 1)} : ${no.source}`, common([yes.kind, no.kind]), 0);

/** A value that may be absent, which is then None. */
export const maybe = (bare: Code): Code => ({ ...infix(bare, '??', NONE, ANY), bare });

type Argument = Code | string;
const listed = (args: Argument[]): string => args.map((arg) => (typeof arg === 'string' ? arg : arg.source)).join(', ');

export const call = (name: string, kind: Kind, ...args: Argument[]): Code => code(`${name}(${listed(args)})`, kind);

export const python = (name: string, kind: Kind, ...args: Argument[]): Code => call(`Python.${name}`, kind, ...args);

export const method = (of: Code, name: string, kind: Kind, ...args: Argument[]): Code =>
  call(`${operand(of)}.${name}`, kind, ...args);

export const field = (of: Code, key: string | number, kind = ANY): Code =>
  code(operand(of) + (isIdentifier(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`), kind);

export const list = (items: Code[]): Code => ({
  ...code(`[${listed(items)}]`, listOf(common(items.map(({ kind }) => kind)))),
  items,
});

export function table(entries: [string, Code][]): Code {
  const fields = entries.map(([key, { source }]) => `${isIdentifier(key) ? key : JSON.stringify(key)}: ${source}`);
  return code(`{ ${fields.join(', ')} }`, dictOf(entries.map(([key, { kind }]) => [key, kind])));
}

/** A table whose parts are translated only when they are read. */
export function lazyTable(keys: string[], part: (key: string) => Code | undefined): Code {
  return {
    get source(): string {
      return table(keys.map((key) => [key, part(key) ?? NONE])).source;
    },
    kind: { is: 'dict' },
    part: (key) => part(`${key}`),
  };
}

/** An object that exists only as its parts. */
export const namespace = (name: string, part: NonNullable<Code['part']>): Code => ({
  get source(): string {
    return unsupported(
      `\`${name}\` as a whole, or by a computed name,`,
      `name one of its parts, as in \`${name}.NAME\``,
    );
  },
  kind: ANY,
  part,
});

export const arrow = (parameters: string, body: Code): string =>
  `${parameters} => ${body.source.startsWith('{') ? `(${body.source})` : body.source}`;

export const mentions = (source: string, name: string): boolean => new RegExp(`(?<![\\w.])${name}(?!\\w)`).test(source);

/** `items.NAME(item => …)`, with a parameter that hides nothing of `others`. */
export function overItems(items: Code, name: string, body: (item: Code) => Code, others: Code[] = []): Code {
  let parameter = 'item';
  while (others.some(({ source }) => mentions(source, parameter))) parameter += '_';
  const result = body(code(parameter, items.kind.of));
  const kind = name === 'map' ? listOf(result.kind) : name === 'filter' ? listOf(items.kind.of) : BOOL;
  return method(items, name, kind, arrow(parameter, result));
}

/** Data from a file, whose strings are plain text unless `scalar` says otherwise. */
export function dataCode(node: Node, scalar?: (node: Node & { kind: 'scalar' }) => Code): Code {
  if (node.kind === 'list') return list(node.items.map((item) => dataCode(item, scalar)));
  if (node.kind === 'table') return table(entriesOf(node).map(({ key, node }) => [key, dataCode(node, scalar)]));
  if (typeof node.value === 'string' && scalar) return scalar(node);
  const isWholeFloat = kindOfData(node) === FLOAT && Number.isInteger(node.value);
  return isWholeFloat ? python('float', FLOAT, literal(node.value)) : literal(node.value);
}
