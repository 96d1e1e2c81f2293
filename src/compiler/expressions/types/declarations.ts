import { FUNCTION_SIGNATURES, METHOD_SIGNATURES } from '../language/signatures.ts';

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
