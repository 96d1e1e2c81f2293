// What the schema says of the place that a path leads to.
import { editorSchema } from '#schema';
import { SCENARIO } from '../../../compiler/schema/forms.ts';
import { fieldSchema, formsOf, type JsonSchema, typesOf } from '../../../compiler/schema/json-schema.ts';
import type { DocumentPath } from '../../position/cursor.ts';

/** It has the descriptions and the older spellings, which the compiler's own has not. */
const DESCRIBED = editorSchema();

/** A value's alternatives. None where a document can hold nothing. */
export function formsAlong(path: DocumentPath, root = DESCRIBED): JsonSchema[] {
  const inside = (form: JsonSchema, key: string | number): JsonSchema | undefined =>
    typeof key === 'number' ? form.items : fieldSchema(form, key);
  return path.reduce(
    (forms, key) => forms.flatMap((form) => inside(form, key) ?? []).flatMap((field) => formsOf(field, root)),
    [root],
  );
}

/** The same without older spellings, unless the path itself has one. */
export function currentFormsAlong(path: DocumentPath): JsonSchema[] {
  const forms = formsAlong(path, SCENARIO);
  return forms.length > 0 ? forms : formsAlong(path);
}

export const STEP_SCHEMA: JsonSchema = DESCRIBED.definitions?.step ?? {};

export const takesStep = (path: DocumentPath): boolean => formsAlong(path).includes(STEP_SCHEMA);

/** A step, or a task, which has the options of one. */
export const hasStepOptions = (path: DocumentPath): boolean =>
  takesStep(path) || (path.length === 3 && path[0] === 'tasks' && path[1] !== 'set');

const TYPE_WORDS: Record<string, string> = { string: 'text', array: 'list', object: 'table' };

export function typeOfField(field: JsonSchema): string {
  const forms = formsOf(field, DESCRIBED);
  const types = typesOf(forms).filter((type) => type !== 'null');
  // Text takes any scalar.
  const isText = types.includes('number') && types.includes('boolean');
  const shown = types.filter((type) => !isText || (type !== 'number' && type !== 'boolean'));
  return shown.map((type) => TYPE_WORDS[type] ?? type).join(' | ') || 'any value';
}

/** An operation's choices are `examples`, since a template may stand in their place. */
export const choicesOf = (forms: JsonSchema[]): (string | number)[] =>
  forms.flatMap((form) => form.enum ?? form.examples ?? []);
