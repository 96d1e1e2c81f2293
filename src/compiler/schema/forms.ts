import { nativeSchema } from '#schema';
import { formsOf, type JsonSchema, typesOf } from './json-schema.ts';

export const SCENARIO: JsonSchema = nativeSchema();

/** What a place in a document takes. */
export interface Forms {
  /** Empty where it takes any data. */
  types: string[];
  table?: JsonSchema;
  list?: JsonSchema;
  all: JsonSchema[];
}

const known = new Map<JsonSchema, Forms>();

export function formsAt(schema: JsonSchema): Forms {
  let forms = known.get(schema);
  if (!forms) {
    const all = formsOf(schema, SCENARIO);
    const ofType = (wanted: string): JsonSchema | undefined => all.find(({ type }) => type === wanted);
    forms = { all, types: typesOf(all), table: ofType('object'), list: ofType('array') };
    known.set(schema, forms);
  }
  return forms;
}
