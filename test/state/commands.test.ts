import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { checkYaml, RUNTIMES, TARGETS } from '../support/project.ts';
import { scenario } from './support.ts';

test.each(TARGETS)('a command runs only where it is needed, and then counts as a change (%s)', async (target) => {
  const p = scenario(`
    server: { transport: local }
    variables: { required: { odd: { type: string, default: "a b; $(x) *" } } }
    steps:
      - cwd: "{env:SCRATCH}"
        steps:
          - { name: a, remote: "touch {odd}", creates: "{odd}" }
          - { name: b, local: touch ~/made, creates: ~/made }
          - { name: c, remote: "echo shown; touch c", unless: "echo hidden; test -e c" }
          - { name: d, remote: touch d, unless: [test, -e, d], stdin: text }
          - { name: e, remote: "cat e 2>/dev/null || echo old | tee e >&2", changed_when: 'result.stderr.includes("old")' }
          - { name: f, remote: "touch f", creates: f, changed_when: false }
          - { name: g, remote: "echo never", removes: absent }
      - print: \${{ [steps.a, steps.b, steps.c, steps.d, steps.e, steps.f, steps.g].map((s) => s.status + ":" + s.changed).join(" ") }}
  `);
  expect(await p.outcome(target)).toEqual([
    0,
    'shown',
    'ok:true ok:true ok:true ok:true ok:true ok:false skipped:false',
  ]);
  const skipped = 'skipped:false';
  expect(await p.outcome(target)).toEqual([
    0,
    'old',
    [...Array(4).fill(skipped), 'ok:false', skipped, skipped].join(' '),
  ]);
});

describe.each(RUNTIMES)('%s', (target) => {
  test('a whole path is looked at although the folder of the command is gone', async () => {
    const p = scenario(`steps: [{ local: make install, cwd: /no/such/folder, creates: /bin/sh }]`);
    expect(await p.outcome(target)).toEqual([0]);
  });

  test('an empty path is refused', async () => {
    const p = scenario(`
      variables: { required: { path: { type: string } } }
      steps: [{ local: echo ran, removes: "\${{ path.slice(1) }}" }]
    `);
    const ran = await p.run(target, ['--var', 'path=x']);
    expect([ran.code, ran.stdout, ran.stderr]).toEqual([1, '', expect.stringContaining('empty')]);
  });

  test.skipIf(!isRoot)('a path behind a closed folder is not taken to be missing', async () => {
    const p = scenario(`
      server: { transport: local }
      steps:
        - remote: mkdir -m 700 "$SCRATCH/closed" && touch "$SCRATCH/closed/done"
          env: { SCRATCH: "{env:SCRATCH}" }
        - { remote: echo ran, creates: "{env:SCRATCH}/closed/done", sudo: nobody, cwd: / }
    `);
    const ran = await p.run(target);
    expect([ran.code, ran.stdout, ran.stderr]).toEqual([1, '', expect.stringContaining('Permission denied')]);
  });

  test('`applied` records a key only when all of its step has succeeded', async () => {
    const p = scenario(`
      server: { transport: local }
      variables: { required: { code: { type: integer, default: 0 } } }
      steps:
        - { for_each: ["../one", "two words"], remote: "echo {item}", applied: "{item}" }
        - applied: three
          steps:
            - { name: first, remote: echo three }
            - remote: exit {code}
    `);
    const checked = await p.events(target, ['--check']);
    expect([checked.end.changed, existsSync(p.records)]).toEqual([3, false]);
    expect(await p.outcome(target, ['--var', 'code=1'])).toEqual([1, '../one', 'two words', 'three']);
    expect(await p.outcome(target, ['--only', 'first'])).toEqual([0, 'three']);
    expect(await p.outcome(target)).toEqual([0, 'three']);
    expect(await p.outcome(target)).toEqual([0]);
    expect((await p.events(target, ['--check'])).end.changed).toBe(0);
  });

  test('two hosts on one machine each get a step, and a renamed host does not get it again', async () => {
    const fleet = (names) => `
      hosts: { ${names.map((name) => `${name}: { transport: local }`).join(', ')} }
      steps: [{ hosts: all, batch: 1, remote: echo ran, applied: first }]
    `;
    const p = scenario(fleet(['a', 'b']));
    expect(await p.outcome(target)).toEqual([0, '[a] ran', '[b] ran']);
    p.rewrite(fleet(['a', 'renamed']));
    expect(await p.outcome(target)).toEqual([0]);
  });

  test.skipIf(!isRoot)('root keeps the keys of a user who has no home', async () => {
    const p = scenario(`
      server: { transport: local }
      steps: [{ remote: id -un, sudo: nobody, cwd: /, applied: key }]
    `);
    expect(await p.outcome(target)).toEqual([0, 'nobody']);
    expect(readFileSync(join(p.records, 'applied/key'), 'utf8')).toBe('server\n');
    expect(await p.outcome(target)).toEqual([0]);
  });
});

test('a resumed run knows that a command was not needed', async () => {
  const p = scenario(`
    steps:
      - { name: a, local: echo ran, creates: /bin/sh }
      - local: test -e ready
      - print: \${{ steps.a.status }}
  `);
  expect(await p.outcome('interpret')).toEqual([1]);
  p.write('ready', '');
  expect(await p.outcome('interpret', ['--resume'])).toEqual([0, 'skipped']);
});

test.each([
  ['{ print: x, creates: y }', '`creates` has no effect here'],
  ['{ local: x, applied: "" }', '`applied` is empty'],
  ['{ local: x, changed_when: result.exit_cod === 1 }', 'exit_code'],
  ['{ local: x, creates: y, capture: out }, { print: "{out}" }', 'skipped where it is not needed'],
  ['{ applied: k, steps: [{ set: { out: 1 } }] }, { print: "{out}" }', 'skipped where it is not needed'],
])('%s is refused', async (steps, message) => {
  const checked = await checkYaml(`steps: [${steps}]`);
  expect([checked.code, checked.stderr]).toEqual([2, expect.stringContaining(message)]);
});
