import type { JsonSchema } from './json-schema.ts';

/** The same schema in a fraction of the size. Every kind of task has a step's options, and here it refers to them. */
export function withoutRepeats(schema: JsonSchema): JsonSchema {
  const options = schema.definitions?.step?.properties ?? {};
  const referring = (key: string, value: unknown): unknown =>
    Object.hasOwn(options, key) && JSON.stringify(value) === JSON.stringify(options[key])
      ? { $ref: `#/definitions/step/properties/${key}` }
      : value;
  return { ...schema, properties: JSON.parse(JSON.stringify(schema.properties, referring)) };
}
