import { resultTraitsOf } from '../../../../operations/traits.ts';
import { FACT_TYPES } from '../../../../program/facts.ts';
import type { BuiltinName, Capture, Input, InputShape, Step, Type } from '../../../../program/index.ts';
import { BOOLEAN, INTEGER, listOf, STRING, STRING_TABLE, UNKNOWN } from '../../../../program/type.ts';
import type { ValueOrigin } from '../../contracts.ts';

const STRINGS: Type = listOf(STRING);

const declared = (type: Type): ValueOrigin => ({ from: 'declaration', type });

export const UNTYPED = declared(UNKNOWN);

export const TEXT = declared(STRING);

const BUILTIN_TYPES: Record<BuiltinName, Type> = {
  env: STRING_TABLE,
  args: STRINGS,
  steps: UNKNOWN,
  host: { is: 'table', fields: { name: STRING, address: STRING, port: INTEGER, tags: STRINGS } },
  loop: { is: 'table', fields: { index: INTEGER, first: BOOLEAN, last: BOOLEAN, count: INTEGER } },
  error: { is: 'table', fields: { message: STRING, step: STRING, exit_code: INTEGER, stderr: STRING, host: STRING } },
  attempt: INTEGER,
  result: UNKNOWN,
  hostname: STRING,
  os: STRING,
  username: STRING,
  facts: { is: 'table', fields: FACT_TYPES },
};

export const builtinOrigin = (name: BuiltinName): ValueOrigin => declared(BUILTIN_TYPES[name]);

export const HOST_LIST = declared(listOf(BUILTIN_TYPES.host));

export const inputOrigin = (input: Input): ValueOrigin => declared(typeOfShape(input));

function typeOfShape({ type, items, properties }: InputShape): Type {
  if (type === 'list') return listOf(items ? typeOfShape(items) : STRING);
  if (type === 'any') return UNKNOWN;
  if (type !== 'object') return type === 'path' ? STRING : { is: type };
  return properties ? { is: 'table', fields: mapValues(properties, typeOfShape) } : UNKNOWN;
}

export function captureOrigin({ as = 'string' }: Capture): ValueOrigin {
  if (as === 'json' || as === 'yaml' || as === 'toml') return UNTYPED;
  return declared(as === 'lines' ? STRINGS : { is: as });
}

export type FieldOrigins = Record<string, ValueOrigin[]>;

const fieldsOf = (types: Record<string, Type>): FieldOrigins => mapValues(types, (type) => [declared(type)]);

const EVERY_STEP = fieldsOf({ status: STRING, changed: BOOLEAN, exit_code: INTEGER });

/** The record of one run of a step. Without `outputs`, they are not known yet. */
export const recordFields = (step: Step, outputs?: FieldOrigins): FieldOrigins => ({
  ...EVERY_STEP,
  ...fieldsOf(resultTraitsOf(step.body).result ?? {}),
  outputs: [outputs ? { from: 'table', fields: outputs } : UNTYPED],
});

/** The record of a step that fans out, from the fields of each of its results. */
export const fanOutFields = (each?: FieldOrigins): FieldOrigins => ({
  ...EVERY_STEP,
  results: [{ from: 'list', items: [each ? { from: 'table', fields: each } : UNTYPED] }],
});

function mapValues<From, To>(table: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key, change(value)]));
}
