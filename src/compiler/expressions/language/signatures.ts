/** Calls that take any text and give text. Templates make them, so they are typed without TypeScript. */
export const TEXT_FUNCTIONS = new Set(
  'basename stem dir ext abspath uppercase lowercase trim base64 sql env now strftime'.split(' '),
);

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
    'now datetime duration strftime dtformat purePath textOrJson',
  'string[]': 'split rsplit splitlines partition rpartition shlex argv',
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
  'Jinja.render': '(sources: any[], variables: any, flavour?: string): string',
  'Jinja.evaluate': '(expression: string, variables: any): any',
  allot: '(gpus: any[], requests: any, inOrder?: boolean): any',
  inventory: '(selector: Text): any[]',
  [[...TEXT_FUNCTIONS].join(' ')]: '(text: Text): string',
  now: '(format?: Text): string',
  fail: '(message: Text): any',
  uuid: '(): string',
  words: '(text: Text | any[]): string[]',
  optional: '<T>(value: T): T',
  'json toJson': '(value: any, indent?: number): string',
  'String toYaml': '(value: any): string',
  toToml: '(table: AnyTable): string',
  parseJson: '(text: Text): any',
  'parseYaml parseToml': '(text: Text, otherwise?: any): any',
  'Number parseFloat': '(text: Text): number',
  parseInt: '(text: Text, base?: number): int',
  'Boolean truthy Array.isArray Number.isInteger': '(value: any): boolean',
  'encodeURIComponent decodeURIComponent fromBase64 sha256': '(text: Text): string',
  range: '(start: number, end?: number, step?: number): int[]',
  sum: '<T extends number>(numbers: T[]): Whole<T, T>',
  exists: '(path: Text): boolean',
  realpath: '(path: Text): string',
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
