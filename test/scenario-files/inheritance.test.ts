import { expect, test } from 'vitest';
import { load, merged } from './load.ts';

test('tables merge; variables, tasks, sequences and lists are replaced', async () => {
  const { data, document, said } = await load({
    's.yaml': `
      parent: shared/base.toml
      server: { port: 2, variables: { a_b: { y: 2 } } }
      env: { A_B: child }
      variables:
        required: { was_defined: {}, input: { label: L } }
        defined: { was-required: 1, table: { y: 2 } }
      tasks: { local: { re_start: { command: child } } }
      sequences: { un_do: { steps: [b] } }
      steps: [child]
    `,
    'shared/base.toml': `
      server = { host = "h", port = 1, variables = { a-b = { x = 1 }, c = 3 } }
      env = { A-B = "base" }
      steps = ["one", "two"]
      sequences.un-do = { steps = ["a"], private = true }
      tasks.remote = { re-start = { command = "base", cwd = "/" }, kept = { command = "k" } }
      variables.required = { was_required = {}, input = { default = 1 } }
      variables.defined = { was-defined = 1, table = { x = 1 } }
    `,
  });
  expect(said).toBe('');
  expect(data).toEqual({
    server: { host: 'h', port: 2, variables: { 'a-b': { y: 2 }, c: 3 } },
    env: { 'A-B': 'base', A_B: 'child' },
    variables: {
      required: { was_defined: {}, input: { label: 'L' } },
      defined: { 'was-required': 1, table: { y: 2 } },
    },
    tasks: { remote: { kept: { command: 'k' } }, local: { re_start: { command: 'child' } } },
    sequences: { 'un-do': { steps: ['b'] } },
    steps: ['child'],
  });
  expect(document.fields.server.fields.host.span).toMatchObject({ file: 'shared/base.toml', line: 1 });
});

test.each([
  ['[b.yaml, c.yaml]', { X: 'b', Y: 'c', Z: 'd' }],
  ['[c.yaml, b.yaml]', { X: 'b', Y: 'b', Z: 'd' }],
  ['[b.yaml, d.yaml]', { X: 'd', Y: 'd', Z: 'd' }],
])('a shared ancestor counts once, unless it is named last: %s', async (parents, env) => {
  const files = {
    's.yaml': `parent: ${parents}`,
    'b.yaml': 'parent: d.yaml\nenv: {X: b, Y: b}',
    'c.yaml': 'parent: ./d.yaml\nenv: {Y: c}',
    'd.yaml': 'env: {X: d, Y: d, Z: d}',
  };
  expect(await merged(files)).toEqual({ env });
});

const ENVIRONMENTS = {
  's.yaml': `
    parent: base.yaml
    server: { host: prod, port: 2 }
    hosts: { prod1: {} }
    inventory: prod.ini
    variables: { required: { db: {} }, defined: { size: 1 } }
    environments:
      pre-prod: { extends: live, variables: { defined: { db: pre } } }
      staging: { extends: live, hosts: { stage1: {} } }
      test: { inventory: test.ini, server: { host: test } }
  `,
  'base.yaml': 'environments: { live: { variables: { defined: { size: 9, db: live } } }, pre_prod: { env: { A: 1 } } }',
  'prod.ini': 'prod2',
  'test.ini': 'test1',
};

test('an environment is one more layer, over the one that it extends', async () => {
  const data = await merged(ENVIRONMENTS, 'pre_prod');
  expect(data.variables).toEqual({ required: {}, defined: { size: 9, db: 'pre' } });
  expect(Object.keys(data).sort()).toEqual(['env', 'hosts', 'server', 'variables']);
  expect(Object.keys(data.hosts)).toEqual(['prod2', 'prod1']);
});

test('an environment with hosts keeps none of the inherited ones', async () => {
  const staging = await merged(ENVIRONMENTS, 'staging');
  expect([staging.hosts, staging.server]).toEqual([{ stage1: {} }, undefined]);
  const other = await merged(ENVIRONMENTS, 'test');
  expect([Object.keys(other.hosts), other.server]).toEqual([['test1'], { host: 'test', port: 2 }]);
});

test('faults of inheritance', async () => {
  const results = [
    await load({ 'a.toml': 'parent = "sub/b.yaml"', 'sub/b.yaml': 'parent: ../a.toml' }),
    await load({ 's.yaml': 'parent: [bsae.yaml, sub]', 'base.yaml': '', 'sub/x': '' }, 'maybe-there'),
    await load(ENVIRONMENTS, 'stagin'),
    await load({ 's.yaml': 'name: a' }, 'prod'),
    await load({
      's.yaml': 'environments:\n  a: {extends: b}\n  b: {extends: [a, nothing]}\n  c: {server: {prot: 1}}',
    }),
    await load({ 's.yaml': 'variables:\n  required: {a-b: {}}\n  defined: {a_b: 1}' }),
  ];
  expect(results.map(({ incomplete }) => incomplete)).toEqual([true, true, true, true, false, false]);
  await expect(results.map(({ said }) => said).join('\n')).toMatchFileSnapshot('snapshots/inheritance.txt');
});
