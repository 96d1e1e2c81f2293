import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compiler/compile.ts';
import { emitModule } from '../../src/compiler/emit/node/module.ts';
import { parseModule } from '../../src/compiler/emit/node/parse-module.ts';
import { findWrittenSecrets } from '../../src/compiler/payload/secrets/find.ts';
import { project, runYaml, TARGETS } from '../support/project.ts';

const compiled = (yaml) => compile('s.yaml', { cwd: project({ 's.yaml': yaml }).dir });

const errorsIn = async (yaml) =>
  (await compiled(yaml)).diagnostics.list().flatMap(({ severity, message }) => (severity === 'error' ? message : []));

/** Each value reads the one before it three times, so that written out they would never end. */
const chainOf = (count) =>
  Array.from({ length: count }, (_, index) => count - index).reduce(
    (body, at) => `(n${at} => ${body})(n${at - 1} > ${at} ? n${at - 1} - 1 : n${at - 1} + 2)`,
    `n${count}`,
  );

describe.each(TARGETS)('%s', (target) => {
  test('a named value is worked out once, and only if it is read', async () => {
    const { code, stdout, stderr } = await runYaml(
      target,
      `
      variables:
        required:
          n0: { type: integer, default: 1 }
      steps:
        - print: \${{ (id => id === id)(uuid()) }}
        - print: '\${{ (text => n0 > 1 ? text : "unread")(readFile("absent")) }}'
        - print: \${{ (none => none ?? none ?? "fallback")(env.NOT_SET) }}
        - print: \${{ (a => (a => a + 1)(a * 10))(n0) }} \${{ (([a, b]) => a - b)([5, n0]) }} \${{ (a => a + a)(21) }}
        - print: \${{ [n0, 2].map(x => (ten => [3, 4].map(x => ten + x).join("+"))(x * 10)).join(" ") }}
        - print: '\${{ ${chainOf(40)} }}'
        - print: '\${{ (text => n0 === 1 ? text : "unread")(readFile("absent")) }}'
      `,
    );
    expect(stdout, stderr).toBe('true\nunread\nfallback\n11 4 42\n13+14 23+24\n42\n');
    expect(stderr).toContain('absent');
    expect(code).toBe(1);
  });
});

const MAYBE_SET = `
variables:
  required:
    on: { type: boolean, default: false }
steps:
  - when: on
    set: { word: hello }
`;

test.each([
  ['(loud => on ? loud : "")(uppercase(word))', true],
  ['(isSet => isSet ? word : "")(on && hostname !== "")', true],
  ['(same => same !== null ? word : "")(word)', true],
  ['(same => (same ?? "") + (on ? same : ""))(word)', true],
  ['(on => word)(true)', false],
  ['(loud => on ? "" : loud)(uppercase(word))', false],
  ['(loud => on ? loud : loud + "!")(uppercase(word))', false],
  ['(isSet => [false].map(isSet => isSet ? word : "").join())(on)', false],
])('flow analysis follows a name to its value: %s', async (source, isSound) => {
  const errors = await errorsIn(`${MAYBE_SET}  - print: '\${{ ${source} }}'\n`);
  expect(errors).toEqual(isSound ? [] : [expect.stringContaining('`word`')]);
});

test.each([
  ['(n => n.toUpperCase())(1 + 1)', '`toUpperCase'],
  ['(unread => 1)(misspelt)', '`misspelt`'],
  ['((a, b) => a)(1, 2)', 'other than one value'],
])('refuses %s', async (source, message) => {
  expect(await errorsIn(`steps:\n  - print: '\${{ ${source} }}'\n`)).toEqual([expect.stringContaining(message)]);
});

test('a secret is followed through a name, and the emitted module reads back', async () => {
  const { program } = await compiled(`
variables:
  required:
    pin: { secret: true }
env:
  DB_PASSWORD: '\${{ (base => env.STAGE === "live" ? base + "-live" : base)("hunter2hunter2") }}'
steps:
  - set: { doubled: '\${{ (a => (b => a + b)(a))(pin) }}' }
`);
  expect(findWrittenSecrets(program).map(({ text }) => text)).toEqual(['hunter2hunter2-live', 'hunter2hunter2']);
  expect(program.entries[0].body.steps[0].body.variables[0].secret).toBe(true);
  const module = emitModule(program);
  expect(emitModule(parseModule(module))).toBe(module);
});
