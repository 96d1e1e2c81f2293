import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emitModule, loadProgram } from '../../src/compiler/emit/node/module.ts';
import { parseModule } from '../../src/compiler/emit/node/parse-module.ts';

const AWKWARD = [
  '"',
  "'",
  '\\',
  '`',
  '${',
  '*/',
  '//',
  '\n',
  '\n\n',
  '\r',
  '\u2028',
  '\u202e',
  '\0',
  '\ud800',
  '😀',
  '\n//= end\n',
  '__proto__',
];
const text = fc
  .array(fc.oneof(fc.constantFrom(...AWKWARD), fc.string()), { maxLength: 4 })
  .map((parts) => parts.join(''));
const node = (kind, fields, requiredKeys = Object.keys(fields)) =>
  fc.record({ kind: fc.constant(kind), ...fields }, { requiredKeys: ['kind', ...requiredKeys], noNullPrototype: true });

const { expr } = fc.letrec((tie) => {
  const one = tie('expr');
  const some = fc.array(one, { maxLength: 3 });
  const optional = fc.constant(true);
  return {
    expr: fc.oneof(
      { maxDepth: 3 },
      node('literal', { value: fc.oneof(text, fc.double(), fc.boolean(), fc.constant(null)) }),
      node('literal', { value: fc.constant(1.1), spelling: fc.constant('1.10') }),
      ...['variable', 'builtin', 'parameter'].map((kind) => node(kind, { name: text })),
      node('text', { parts: some }),
      node('list', { items: some }),
      node('table', {
        entries: fc.array(fc.record({ key: one, value: one }, { requiredKeys: ['value'] }), { maxLength: 2 }),
      }),
      node('spread', { value: one }),
      node('member', { object: one, key: one, optional }, ['object', 'key']),
      node('call', { name: text, args: some }),
      node('method', { object: one, name: text, args: some, optional }, ['object', 'name', 'args']),
      node('unary', { operator: fc.constant('!'), operand: one }),
      node('binary', { operator: fc.constant('??'), left: one, right: one }),
      node('conditional', { test: one, yes: one, no: one }),
      node('regex', { pattern: text, flags: text }),
      node('arrow', { parameters: fc.array(text, { maxLength: 2 }), body: one }),
      node('filled', { value: one, hole: text }),
    ),
  };
});

const programWith = (words, value) => ({
  name: words,
  inputs: [{ name: 'x', type: 'object', properties: { [words]: { type: 'string' } } }],
  entries: [
    {
      body: {
        action: 'steps',
        steps: [
          {
            id: '1',
            label: words,
            at: { file: words, line: 3, column: 5, length: 1 },
            body: { action: 'local', command: { form: 'shell', script: [words, { value, place: 'double' }] } },
          },
        ],
      },
    },
  ],
});

test('any program comes back the same, whether its module is run or parsed', () => {
  const property = fc.property(text, expr, (words, value) => {
    const program = programWith(words, value);
    const module = emitModule(program);
    expect(module).not.toMatch(/[\r\u2028\u202e\0]|\n\n|\n\/\/=/);
    expect(loadProgram(module)).toEqual(program);
    expect(parseModule(module)).toEqual(program);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test('a step is legible, under a comment that names its line', () => {
  const value = {
    kind: 'variable',
    name: 'dir',
    at: { file: 's', line: 1, column: 1, length: 1 },
    type: { is: 'string' },
  };
  const program = programWith('s.yaml', value);
  program.entries[0].body.steps[0].body.command.script[0] = 'cd /srv\nls "';
  expect(emitModule(program)).toMatchInlineSnapshot(`
    "const program = ({
      literal, variable, builtin, parameter, text, list, table, spread, member, call,
      method, optional, unary, binary, conditional, regex, arrow, letIn, filled, typed, hole, at
    }) => ({
      name: "s.yaml",
      inputs: [{ name: "x", type: "object", properties: { "s.yaml": { type: "string" } } }],
      entries: [
        {
          body: {
            action: "steps",
            steps: [
              // s.yaml:3: s.yaml
              {
                id: "1",
                label: "s.yaml",
                at: at("s.yaml", 3, 5, 1),
                body: {
                  action: "local",
                  command: {
                    form: "shell",
                    script: [
                      (
                        "cd /srv\\n" +
                        "ls \\""
                      ),
                      hole(variable("dir"), "double")
                    ]
                  }
                }
              }
            ]
          }
        }
      ]
    });
    "
  `);
});

test.each([
  'process.exit(0)',
  '"a" + x',
  'constructor("x")',
  '"a" // \r, x: f()\n',
  '{ __proto__: {} }',
  '1}); run(); ({a: 1',
])('the parser refuses %j', (code) =>
  expect(() => parseModule(emitModule({ name: 'NAME', entries: [] }).replace('"NAME"', code))).toThrow(
    'code that scc does not write',
  ),
);
