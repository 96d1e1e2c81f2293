import { MODIFIERS } from './shapes.ts';

/** Each name's signature. Names that share one are written together, with spaces between. */
type Signatures = Record<string, string>;

const expand = (signatures: Signatures): Map<string, string> =>
  new Map(
    Object.entries(signatures).flatMap(([names, signature]) => names.split(' ').map((name) => [name, signature])),
  );

const EACH = '(item: T, index: int, list: T[]) =>';

/** The functions `Python.NAME`, by what they give. Like Python's own, they look at their arguments when they run. */
const PYTHON: Signatures = {
  string:
    'str repr format dumps type path strip lstrip rstrip replace capitalize title center zfill truncate quote ' +
    'now datetime duration strftime',
  'string[]': 'split rsplit splitlines partition rpartition shlex',
  boolean: 'bool equal contains isFile isDir',
  int: 'len count index compare gcd factorial intInBase',
  number: 'divide seconds',
  'any[]': 'list sorted unique zip',
  any: 'add subtract multiply floorDivide modulo power abs round int float sum item slice get min max data',
};

export const FUNCTION_SIGNATURES = expand({
  ...Object.fromEntries(
    Object.entries(PYTHON).map(([result, names]) => [
      names.replace(/\w+/g, 'Python.$&'),
      `(...values: any[]): ${result}`,
    ]),
  ),
  allot: '(gpus: any[], requests: any): any',
  inventory: '(selector: Text): any[]',
  [[...MODIFIERS].join(' ')]: '(text: Text): string',
  now: '(format?: Text): string',
  fail: '(message: Text): any',
  uuid: '(): string',
  words: '(text: Text | any[]): string[]',
  optional: '<T>(value: T): T',
  'json toJson': '(value: any, indent?: number): string',
  'String toYaml': '(value: any): string',
  parseJson: '(text: Text): any',
  parseYaml: '(text: Text, otherwise?: any): any',
  'Number parseFloat': '(text: Text): number',
  parseInt: '(text: Text, base?: number): int',
  'Boolean truthy Array.isArray Number.isInteger': '(value: any): boolean',
  'encodeURIComponent decodeURIComponent fromBase64 sha256': '(text: Text): string',
  range: '(start: number, end?: number, step?: number): int[]',
  sum: '<T extends number>(numbers: T[]): Whole<T, T>',
  exists: '(path: Text): boolean',
  readFile: '(path: Text): string',
  'Object.keys': '(table: AnyTable): string[]',
  'Object.values': '<T extends AnyTable>(table: T): Element<T>[]',
  'Object.entries': '<T extends AnyTable>(table: T): [string, Element<T>][]',
  'Object.fromEntries': '(entries: any[]): Table<{}, any>',
  'Object.hasOwn': '(table: AnyTable, key: Text): boolean',
  'Math.floor Math.ceil Math.round Math.trunc Math.sign': '(number: number): int',
  'Math.abs': '<T extends number>(number: T): Whole<T, T>',
  'Math.min Math.max': '<T extends number[]>(...numbers: T): Whole<T[number], T[number]>',
  'Math.sqrt Math.cbrt Math.exp Math.log Math.log2 Math.log10': '(number: number): number',
  'Math.sin Math.cos Math.tan Math.asin Math.acos Math.atan': '(number: number): number',
  'Math.pow Math.atan2': '(a: number, b: number): number',
  'Math.hypot': '(...numbers: number[]): number',
});

export const METHOD_SIGNATURES = {
  String: expand({
    'trim trimStart trimEnd toUpperCase toLowerCase toString': '(): string',
    'slice substring': '(start?: number, end?: number): string',
    'at charAt': '(index: number): string',
    'charCodeAt codePointAt': '(index: number): int',
    'includes startsWith endsWith': '(text: Text, position?: number): boolean',
    'indexOf lastIndexOf': '(text: Text, position?: number): int',
    split: '(separator: Text, limit?: number): string[]',
    search: '(pattern: Text): int',
    match: '(pattern: Text): string[]',
    matchAll: '(pattern: Text): string[][]',
    'padStart padEnd': '(length: number, filler?: Text): string',
    'replace replaceAll': '(pattern: Text, replacement: Text | Replacer): string',
    repeat: '(count: number): string',
    concat: '(...texts: Text[]): string',
    localeCompare: '(other: Text): int',
  }),
  Number: expand({ toFixed: '(digits?: number): string', toString: '(base?: number): string' }),
  Boolean: expand({ toString: '(): string' }),
  RegExp: expand({ test: '(text: Text): boolean', exec: '(text: Text): string[]' }),
  Array: expand({
    slice: '(start?: number, end?: number): T[]',
    at: '(index: number): Common<T>',
    flat: '(depth?: number): Flat<T>[]',
    map: `<U>(callback: ${EACH} U): U[]`,
    flatMap: `<U>(callback: ${EACH} U): Common<Spread<U>>[]`,
    filter: `(callback: ${EACH} any): T[]`,
    'find findLast': `(callback: ${EACH} any): Common<T>`,
    'findIndex findLastIndex': `(callback: ${EACH} any): int`,
    'some every': `(callback: ${EACH} any): boolean`,
    'reduce reduceRight': '<R, U = T>(callback: Reducer<Total<U>, T, R>, initial?: U): Common<R | U>',
    'sort toSorted': '(callback?: Order<T>): T[]',
    'reverse toReversed': '(): T[]',
    includes: '(item: any): boolean',
    'indexOf lastIndexOf': '(item: any): int',
    concat: '<U extends any[]>(...lists: U): Common<T | Spread<U[number]>>[]',
    entries: '(): [int, T][]',
    join: '(separator?: Text): string',
  }),
};

/**
 * `any` is parsed data. A table's fields are hidden from member access, so it has no methods and no prototype.
 * Operators are functions, since TypeScript's own would narrow types and know nothing of whole numbers.
 */
const PRELUDE = `
interface Object {} interface Function {} interface CallableFunction {} interface NewableFunction {}
interface IArguments {} interface ReadonlyArray<T> {}
interface Table<F, R> { fields: F; rest: R }
type AnyTable = { fields: any };
type int = number & { whole: true };
type Text = string | number | boolean;
type Replacer = (...found: string[]) => any;
type Reducer<U, T, R> = (total: U, item: T, index: int) => R;
type Order<T> = (a: T, b: T) => any;
type Common<T> = 0 extends 1 & T ? any : [T] extends [never] ? any : [T] extends [string] ? string
  : [T] extends [int] ? int : [T] extends [number] ? number : [T] extends [boolean] ? boolean
  : [T] extends [[any, any]] ? T : [T] extends [(infer I)[]] ? Common<I>[] : [T] extends [AnyTable] ? T : any;
type Spread<T> = T extends (infer I)[] ? I : T;
type Flat<T> = T extends (infer I)[] ? (I extends any[] ? any : I) : T;
type Total<T> = T extends number ? number : T extends Text ? T : any;
type Element<T> = 0 extends 1 & T ? any
  : Common<T extends Table<infer F, infer R> ? F[keyof F] | R : T extends (infer I)[] ? I : T extends string ? T : any>;
type Field<T, K, I> = 0 extends 1 & T ? any
  : T extends Table<infer F, infer R> ? (K extends keyof F ? F[K] : R)
  : K extends '$length' ? int : I extends keyof T ? T[I] : I extends '' ? any : Element<T>;
type Get<T, K, I> = [T] extends [any[]] ? Field<T, K, I> : Common<Field<T, K, I>>;
type Item<T, Entry, Listed> = 0 extends 1 & T ? any : [T] extends [any[]] ? Listed : [T] extends [AnyTable] ? Entry : any;
type Whole<A, B> = 0 extends 1 & (A | B) ? number : [A | B] extends [int] ? int : number;
type IsText<T> = 0 extends 1 & T ? false : [T] extends [string] ? true : false;
type Sum<A, B> = true extends IsText<A> | IsText<B> ? string : [A | B] extends [number] ? Common<A | B> : any;
declare function $either<T extends any[]>(...options: T): Common<T[number]>;
declare function $list<T extends any[]>(...items: T): Common<T[number]>[];
declare function $table<F>(fields: F): Table<F, never>;
declare function $get<T, K extends string, I extends string>(object: T, key: K, index: I): Get<T, K, I>;
declare function $element<T>(object: T, key?: any): Element<T>;
declare function $item<T>(of: T): Item<T, Table<{ $key: string; $value: Element<T> }, never>, Spread<T>>;
declare function $item0<T>(of: T): Item<T, string, Get<Spread<T>, '$0', '0'>>;
declare function $item1<T>(of: T): Item<T, Element<T>, Get<Spread<T>, '$1', '1'>>;
declare function $add<A, B>(a: A, b: B): Sum<A, B>;
declare function $whole<A, B = int>(a: A, b?: B): Whole<A, B>;
declare function $let<V, T>(value: V, body: (value: V) => T): T;
declare function $last<T>(skipped: any, value: T): T;
declare function $string(...operands: any[]): string;
declare function $integer(...operands: any[]): int;
declare function $number(...operands: any[]): number;
declare function $boolean(...operands: any[]): boolean;
declare function $unknown(...operands: any[]): any;
declare function $open(...operands: any[]): Table<{}, any>;
declare function $regex(): RegExp;
`;

export const functionIdentifier = (name: string): string => `fn_${name.replace('.', '_')}`;

/** All that exists for an expression: there is no standard library behind it. */
export function declarations(): string {
  const functions = [...FUNCTION_SIGNATURES].map(
    ([name, rest]) => `declare function ${functionIdentifier(name)}${rest};`,
  );
  const interfaces = Object.entries(METHOD_SIGNATURES).map(([owner, methods]) => {
    const members = [...methods].map(([name, rest]) => `${name}${rest};`).join('\n');
    return owner === 'Array'
      ? `interface Array<T> { length: int; [index: number]: T;\n${members} }`
      : `interface ${owner} {\n${members} }`;
  });
  return [PRELUDE, ...functions, ...interfaces].join('\n');
}
