import { expect, test } from 'vitest';
import { factsOf } from '../../src/compiler/resolve/scenario-facts.ts';
import { host } from '../../src/compiler/schema/hosts.ts';
import { makeTable, toPlain } from '../../src/files/documents/build.ts';
import { readInventory } from '../../src/inventory/index.ts';
import { HOST_FIELDS } from '../../src/inventory/native.ts';
import { load } from '../scenario-files/load.ts';
import { project } from '../support/project.ts';

// Without the compiler, the reader checks scc's own format itself. It must agree with the schema.

async function bothReadings(text) {
  const { dir } = project({ 'h.yaml': text });
  const scenario = factsOf(makeTable({}));
  const alone = await readInventory({ paths: [{ text: 'h.yaml' }], folder: dir, cwd: dir, scenario });
  const compiled = await load({ 's.yaml': 'inventory: h.yaml', 'h.yaml': text });
  return { alone, compiled };
}

async function expectAgreement(text) {
  const { alone, compiled } = await bothReadings(text);
  expect(alone.faults.length, text).toBe(compiled.codes.length);
  if (alone.faults.length > 0) return;
  expect(toPlain(alone.hosts), text).toEqual(compiled.data.hosts);
}

test('it knows the fields that the schema gives a host', () => {
  expect([...HOST_FIELDS.keys()]).toEqual(Object.keys(host.properties));
});

const VALUES = ['word', '22', 'true', 'yes', '~', '', '[a, ~]', '[[a]]', '{ a: 1 }', '{name}', '"{name}"'];

test.each([...HOST_FIELDS.keys()])('it takes for `%s` what the schema takes', async (field) => {
  for (const value of VALUES) await expectAgreement(`hosts:\n  a:\n    ${field}: ${value}`);
});

test.each([
  'hosts:',
  'hosts: [a]',
  'hosts: { a: 1 }',
  'hosts: { a: , x-note: 1 }\nx-note: 1',
  'hosts: { a: { x-note: 1, variables: { x-note: 1, b: [1] } } }',
  'hosts: { a: { prot: 1 } }',
  'hosts: { a: { variables: { b: {name} } } }',
  'hosts: { a: { variables: { b: [{ c: {name} }] } } }',
  'hosts: { a-b: , a_b: }',
  'hosts: { a: }\nsteps: []',
])('%j', expectAgreement);
