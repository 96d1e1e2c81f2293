import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { inputSchema } from '../../src/mcp/schema.ts';

test.each([
  [String.raw`v\d+\-\w+`, 'v1-a', 'v1+a'],
  [String.raw`[a\-c]\_\:\ \\-`, '-_: \\-', 'b_: \\-'],
  [String.raw`\@[\w.\-]+`, '@a-b', 'a-b'],
])('the pattern %s is published in a form that JSON Schema takes', (pattern, good, bad) => {
  const accepts = new Ajv().compile(inputSchema({ type: 'string', pattern }));
  expect([accepts(good), accepts(bad)]).toEqual([true, false]);
});

test('a pattern that has no such form is left out', () => {
  expect(inputSchema({ type: 'string', pattern: String.raw`[\w-.]+{` }).pattern).toBeUndefined();
});
