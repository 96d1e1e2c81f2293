// The types of `#schema`, which scripts/generate-schema.mjs writes so that neither TypeBox nor ajv loads at run time.
import type { ErrorObject } from 'ajv';
import type { JsonSchema } from './json-schema.ts';

export const validate: ((data: unknown) => boolean) & { errors?: ErrorObject[] | null };
/** What `validate` checks. */
export function nativeSchema(): JsonSchema;
/** What editors get: the same, with the older spellings. */
export function editorSchema(): JsonSchema;
