import { regexFault } from '../compiler/regex-fault.ts';
import type { Input, InputShape } from '../program/index.ts';
import { constantOf } from '../values/constants.ts';
import { convertInput } from '../values/input.ts';
import { isTable, Numeral, type Value } from '../values/value.ts';

type ToolSchema = Record<string, unknown>;

const TYPES: Record<string, string | undefined> = { path: 'string', list: 'array', any: undefined };
const BOUNDS: Record<string, string[]> = { string: ['minLength', 'maxLength'], array: ['minItems', 'maxItems'] };

/** Of a secret, only the type is told. */
export function inputSchema(input: Input): ToolSchema {
  const { label: title, description, secret } = input;
  if (input.secretInParts) return { ...shapeSchema({ ...input, secret: false }), title, description };
  if (secret) return { ...shapeSchema(input), title, description };
  return { ...shapeSchema(input), title, description, default: defaultOf(input) };
}

function defaultOf(input: Input): unknown {
  const constant = input.default && constantOf(input.default);
  try {
    return constant === undefined ? undefined : plainJson(convertInput(input, constant));
  } catch {
    // A run that takes this default says what is wrong with it.
    return undefined;
  }
}

function shapeSchema({ type: own, items, properties, choices, pattern, min, max, secret }: InputShape): ToolSchema {
  if (secret) return { ...shapeSchema({ type: own }), writeOnly: true };
  const type = own in TYPES ? TYPES[own] : own;
  const [least = 'minimum', most = 'maximum'] = BOUNDS[type ?? ''] ?? [];
  const schema = { type, [least]: min, [most]: max };
  if (own === 'list') return { ...schema, items: shapeSchema({ type: 'string', choices, pattern, ...items }) };
  if (properties) {
    const fields = Object.entries(properties);
    return objectSchema(
      fields.map(([name, shape]) => ({ name, schema: shapeSchema(shape), required: !shape.optional })),
    );
  }
  if (own === 'integer' || own === 'number') return { ...schema, enum: choices?.map(Number) };
  return type === 'string' ? { ...schema, enum: choices, pattern: pattern && publishedPattern(pattern) } : schema;
}

/**
 * JSON Schema reads a pattern with the `u` flag, which refuses needless escapes such as `\-` and `\_`. Those are
 * respelt. A pattern that it still refuses is left out: the run checks the value anyway.
 */
function publishedPattern(pattern: string): string | undefined {
  const respelt = pattern.replace(/\\(.)/gs, (written, character: string) =>
    /[ -#%-',\-:->@_`~]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : written,
  );
  return [pattern, respelt].map((each) => `^(?:${each})$`).find((each) => !regexFault(() => new RegExp(each, 'u')));
}

export interface Property {
  name: string;
  schema: ToolSchema;
  required: boolean;
}

export const objectSchema = (properties: Property[]): ToolSchema & { type: 'object' } => ({
  type: 'object',
  properties: Object.fromEntries(properties.map(({ name, schema }) => [name, schema])),
  required: properties.filter(({ required }) => required).map(({ name }) => name),
  additionalProperties: false,
});

/** A whole number that JSON readers would round becomes text. */
export function plainJson(value: Value): unknown {
  if (value instanceof Numeral)
    return /^[+-]?\d+$/.test(value.spelling) && !Number.isSafeInteger(value.value) ? value.spelling : value.value;
  if (Array.isArray(value)) return value.map(plainJson);
  if (isTable(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plainJson(item)]));
  return value ?? null;
}
