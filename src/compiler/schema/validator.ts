import { formsOf, type JsonSchema, typesOf } from './json-schema.ts';

/**
 * The same schema, arranged for ajv. A value's own type picks the alternative to check, so one mistake gives one
 * error; and each distinct table or choice of forms is defined once, which keeps the generated code small.
 */
export function forValidation(root: JsonSchema): object {
  const definitions: Record<string, object> = {};
  const names = new Map<string, string>();

  function shared(schema: object): object {
    const json = JSON.stringify(schema);
    const name = names.get(json) ?? `s${names.size}`;
    names.set(json, name);
    definitions[name] = schema;
    return { $ref: `#/definitions/${name}` };
  }

  function arrange({ description: _, ...schema }: JsonSchema): object {
    if (schema.anyOf) {
      const allOf = schema.anyOf
        .filter((form) => !form.type || Object.keys(arrange(form)).join() !== 'type')
        .map((form) => ({ if: { not: { type: typesOf(formsOf(form, root)) } }, else: arrange(form) }));
      return shared({ type: typesOf(formsOf(schema, root)), ...(allOf.length > 0 ? { allOf } : {}) });
    }
    if (schema.items) return { ...schema, items: arrange(schema.items) };
    if (schema.type !== 'object') return schema;
    const { properties = {}, additionalProperties = false, required = [] } = schema;
    const fields = Object.entries(properties).map(([key, field]) => [key, arrange(field)] as const);
    const options = fields.filter(([key]) => isStepOption(key, properties[key]));
    return shared({
      type: 'object',
      required,
      ...(options.length > 0 && { allOf: [shared({ properties: Object.fromEntries(options) })] }),
      properties: Object.fromEntries([...fields, ...options.map(([key]) => [key, true])]),
      additionalProperties: additionalProperties && arrange(additionalProperties),
    });
  }

  /** Each kind of task repeats the options of a step, so they are checked by one definition that all share. */
  const isStepOption = (key: string, field: JsonSchema | undefined): boolean =>
    JSON.stringify(field) === JSON.stringify(root.definitions?.step?.properties?.[key]);

  for (const [name, schema] of Object.entries(root.definitions ?? {})) definitions[name] = arrange(schema);
  return { allOf: [arrange(root)], definitions };
}
