/** As much of JSON Schema as the scenario's schema uses. */
export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  enum?: (string | number)[];
  examples?: string[];
  minimum?: number;
  maximum?: number;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  patternProperties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | false;
  required?: string[];
  description?: string;
  definitions?: Record<string, JsonSchema>;
}

/** A schema's alternatives, with references followed. */
export function formsOf(schema: JsonSchema, root: JsonSchema): JsonSchema[] {
  if (schema.$ref) return formsOf(root.definitions?.[schema.$ref.replace('#/definitions/', '')] ?? {}, root);
  return schema.anyOf?.flatMap((form) => formsOf(form, root)) ?? [schema];
}

export const typesOf = (forms: JsonSchema[]): string[] => [...new Set(forms.flatMap(({ type }) => type ?? []))];

export const hasField = ({ properties }: JsonSchema, key: string): boolean => Object.hasOwn(properties ?? {}, key);

/** The schema of what a table's key holds; none if the key is unknown. */
export const fieldSchema = (form: JsonSchema, key: string): JsonSchema | undefined =>
  hasField(form, key) ? form.properties?.[key] : form.additionalProperties || undefined;
