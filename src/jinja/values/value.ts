import { isFloat } from '../../values/python/types.ts';
import { Numeral } from '../../values/value.ts';
import { mistake, UndefinedUse } from '../errors.ts';
import type { CallArguments } from '../syntax/tree.ts';

/**
 * Python's values: `null` is None, a bigint an int and a number a float. A `Numeral` is a number of the scenario that
 * Python would print in another way, such as the version 1.10.
 */
export type JinjaValue =
  Undefined | null | boolean | string | bigint | number | Numeral | JinjaValue[] | Dict | Callable | Namespace;

/** What a name or a field that is not there gives. Only `default` and `is defined` can use it. */
export class Undefined {
  constructor(
    readonly reason: string,
    /** `a if test`, with no `else`, gives one that counts as empty text. */
    readonly isHarmless = false,
  ) {}

  fail(): never {
    throw new UndefinedUse(this.reason, 'give it a value, or a fallback with `| default(…)`', true);
  }
}

export class Tuple extends Array<JinjaValue> {
  /** What `map` and `filter` make of a tuple is a list. */
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  /** The attributes of a named tuple. */
  fieldNames?: string[];
}

export const tuple = (items: JinjaValue[]): Tuple => Tuple.from(items);

export class Callable {
  constructor(readonly call: (given: CallArguments<JinjaValue>) => JinjaValue) {}
}

/** An object that has only attributes: `namespace()`, `loop`, or an imported template. */
export class Namespace {
  constructor(
    readonly attributes: Map<string, JinjaValue>,
    readonly callable?: Callable,
    /** How it prints, if it can be printed. */
    readonly text?: string,
  ) {}
}

export type DictEntry = [key: JinjaValue, value: JinjaValue];

/** Its keys stay in the order in which they were first set. */
export class Dict {
  readonly #entries = new Map<string, DictEntry>();

  constructor(
    entries: Iterable<DictEntry> = [],
    /** A table of the scenario, which holds the key 80 as the text "80". */
    private readonly hasOnlyTextKeys = false,
  ) {
    for (const [key, value] of entries) this.set(key, value);
  }

  get size(): number {
    return this.#entries.size;
  }

  get(key: JinjaValue): JinjaValue | undefined {
    return this.#entries.get(this.#identityOf(key))?.[1];
  }

  set(key: JinjaValue, value: JinjaValue): void {
    const identity = this.#identityOf(key);
    const [firstKey = key] = this.#entries.get(identity) ?? [];
    this.#entries.set(identity, [firstKey, value]);
  }

  delete(key: JinjaValue): void {
    this.#entries.delete(this.#identityOf(key));
  }

  entries(): DictEntry[] {
    return [...this.#entries.values()];
  }

  keys(): JinjaValue[] {
    return this.entries().map(([key]) => key);
  }

  #identityOf(key: JinjaValue): string {
    const isNumberForText = this.hasOnlyTextKeys && typeof key === 'bigint';
    return identityOf(isNumberForText ? `${key}` : key);
  }
}

/** The same for keys that Python takes for the same, such as 1, 1.0 and True. */
function identityOf(key: JinjaValue): string {
  if (typeof key === 'string') return `text ${key}`;
  if (key instanceof Tuple) return JSON.stringify(key.map(identityOf));
  if (key === null) return 'None';
  return `number ${numberIn(key) ?? misfit(key, 'text, a number or a tuple, to be a key')}`;
}

/** The int or float that a value counts as, if it counts as one. */
export function numberIn(value: JinjaValue): bigint | number | undefined {
  if (typeof value === 'bigint' || typeof value === 'number') return value;
  if (typeof value === 'boolean') return BigInt(value);
  if (!(value instanceof Numeral)) return undefined;
  if (isFloat(value)) return value.value;
  return BigInt(/^[+-]?\d+$/.test(value.spelling) ? value.spelling : value.value);
}

export function typeName(value: JinjaValue): string {
  if (value === null) return 'NoneType';
  if (typeof value === 'string') return 'str';
  if (typeof value === 'boolean') return 'bool';
  if (Array.isArray(value)) return value instanceof Tuple ? 'tuple' : 'list';
  if (value instanceof Dict) return 'dict';
  if (value instanceof Undefined) return 'AnsibleUndefined';
  if (value instanceof Callable) return 'function';
  return value instanceof Namespace ? 'Namespace' : typeof numberIn(value) === 'bigint' ? 'int' : 'float';
}

/** The message shows the type and never the value, which may be a piece of a secret. */
export function misfit(value: JinjaValue, wanted: string): never {
  if (value instanceof Undefined) value.fail();
  return mistake(`this needs ${wanted}, but it has ${value === null ? 'None' : `a value of type ${typeName(value)}`}`);
}
