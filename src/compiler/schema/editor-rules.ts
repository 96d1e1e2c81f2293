import { inlineActions } from './actions.ts';
import type { JsonSchema } from './json-schema.ts';

const NUMBER = String.raw`[+]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`;
const DURATION = String.raw`${NUMBER}|(?:\d+(?:\.\d+)? ?(?:ms|[smhd]) ?)+`;

/** What each field may hold as text. They are told by their names, wherever they take a number or a text. */
const SPELLINGS: [names: RegExp, pattern: string][] = [
  [/^(?:timeout|connect_timeout|delay|max_delay|wait|interval|answer_within)$/, DURATION],
  [/^(?:batch|max_failures)$/, `${NUMBER} ?%?`],
  [/^(?:max_parallel|attempts|backoff|port|cpus|code)$/, NUMBER],
];

const BODIES = [...Object.keys(inlineActions), 'task', 'sequence', 'steps', 'parallel'];

function withSpelling(field: JsonSchema, pattern: string): JsonSchema {
  if (field.anyOf) return { ...field, anyOf: field.anyOf.map((form) => withSpelling(form, pattern)) };
  if (field.items) return { ...field, items: withSpelling(field.items, pattern) };
  // A text with a brace is a template, which may give anything.
  const spelling = { pattern: String.raw`^\s*(?:${pattern})\s*$|\{` };
  return `${field.type}` === 'number,string' ? { ...field, ...spelling } : field;
}

/**
 * Adds rules that the compiler checks after the shape, in words of its own, so that an editor shows those mistakes too.
 */
export function withLaterRules(editor: JsonSchema): JsonSchema {
  const schema: JsonSchema = JSON.parse(JSON.stringify(editor), (key, value) => {
    const pattern = SPELLINGS.find(([names]) => names.test(key))?.[1];
    return pattern ? withSpelling(value, pattern) : value;
  });
  const step = schema.definitions?.step ?? {};
  // A step does one thing.
  step.oneOf = BODIES.map((body) => ({ required: [body] }));
  return schema;
}
