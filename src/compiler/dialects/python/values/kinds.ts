import { entriesOf, type Node } from '../../../../files/documents/node.ts';

/** What is known of a value's Python type. Where it is known, the native operators mean the same as Python's. */
export interface PythonKind {
  is: 'any' | 'none' | 'bool' | 'int' | 'float' | 'str' | 'list' | 'dict' | Wrapped;
  /** Of every item of a list, or value of a dict. */
  of?: PythonKind;
  /** Of each place in a tuple. */
  parts?: PythonKind[];
  /** Of a path that may lead anywhere, since no file is reached through it. */
  isPure?: boolean;
  /** Of the keys that a dict is known to have. */
  fields?: Map<string, PythonKind>;
}

/** Objects that are text when the program runs, except that a `timedelta` is its seconds. */
type Wrapped = 'path' | 'date' | 'datetime' | 'timedelta';

export const ANY: PythonKind = { is: 'any' };
export const BOOL: PythonKind = { is: 'bool' };
export const INT: PythonKind = { is: 'int' };
export const FLOAT: PythonKind = { is: 'float' };
export const STR: PythonKind = { is: 'str' };

export const listOf = (of: PythonKind = ANY): PythonKind => ({ is: 'list', of });

export const tupleOf = (parts: PythonKind[]): PythonKind => ({ is: 'list', of: common(parts), parts });

export const dictOf = (fields: [string, PythonKind][]): PythonKind => ({
  is: 'dict',
  of: common(fields.map(([, kind]) => kind)),
  fields: new Map(fields),
});

export const isNumber = ({ is }: PythonKind): boolean => is === 'int' || is === 'float';

/** What holds for all of them. */
export function common(kinds: PythonKind[]): PythonKind {
  const [first] = kinds;
  if (!first || kinds.some(({ is }) => is !== first.is)) return ANY;
  if (first.is !== 'list' && first.is !== 'dict') return first;
  const shared = [...(first.fields?.keys() ?? [])].filter((key) => kinds.every(({ fields }) => fields?.has(key)));
  return {
    is: first.is,
    of: common(kinds.map(({ of }) => of ?? ANY)),
    parts: first.parts?.map((_, at) => common(kinds.map(({ parts }) => parts?.[at] ?? ANY))),
    fields: new Map(shared.map((key) => [key, common(kinds.map(({ fields }) => fields?.get(key) ?? ANY))])),
  };
}

export function kindOfData(node: Node): PythonKind {
  if (node.kind === 'list') return listOf(common(node.items.map(kindOfData)));
  if (node.kind === 'table') return dictOf(entriesOf(node).map(({ key, node }) => [key, kindOfData(node)]));
  if (typeof node.value === 'number') return /^[^x]*[.e]/i.test(node.text) ? FLOAT : INT;
  return node.value === null ? { is: 'none' } : typeof node.value === 'string' ? STR : BOOL;
}
