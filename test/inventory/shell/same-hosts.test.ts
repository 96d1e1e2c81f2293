// A shell bundle's reader against the reference: the same hosts or a refusal, and no refusal of what is plain.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKS } from '../../shell-target/busybox.ts';
import { ODD_CASES, plainCase, SCENARIO } from './generate.ts';
import { comparable, readInNode } from './node-reader.ts';
import { prepared } from './shell-reader.ts';

const RUNS = Number(process.env.SCC_FUZZ_RUNS ?? 10);
const SEED = Number(process.env.SCC_FUZZ_SEED ?? 17);

/** Each awk has cases of its own. */
async function readByBoth(awk, arbitraries) {
  const seed = SEED + AWKS.indexOf(awk);
  const cases = arbitraries.flatMap((arbitrary) => fc.sample(arbitrary, { seed, numRuns: RUNS }));
  const { program, folders, readWith } = await prepared(SCENARIO, cases);
  const inShell = await readWith(awk);
  const inNode = await Promise.all(cases.map(({ given }, index) => readInNode(program, folders[index], given)));
  return cases.map(({ files, given }, index) => ({
    shown: JSON.stringify({ given, files }, (_, part) =>
      part?.type === 'Buffer' ? `${Buffer.from(part.data)}` : part,
    ),
    shell: inShell[index],
    node: inNode[index],
  }));
}

function expectSameHosts({ shown, shell, node }) {
  expect.soft(shell.fault.toSorted(), shown).toEqual(node.fault.toSorted());
  if (node.fault.length > 0) return;
  expect.soft(shell.hosts.map(comparable), shown).toEqual(node.hosts);
  const unmasked = node.secret.filter((secret) => !shell.secret.includes(secret));
  expect.soft(unmasked, shown).toEqual([]);
}

test.each(AWKS)('%s reads plain inventories as Node does', async (awk) => {
  const results = await readByBoth(awk, [plainCase]);
  results.forEach(expectSameHosts);
  expect(results.filter(({ shell }) => shell.hosts.length > 0).length).toBeGreaterThan(RUNS / 3);
});

test.each(AWKS)('%s reads odd inventories as Node does, or refuses them at a line', async (awk) => {
  const results = await readByBoth(awk, Object.values(ODD_CASES));
  const read = results.filter(({ shell }) => shell.fault.length === 0);
  read.forEach(expectSameHosts);
  for (const { shown, shell } of results)
    for (const fault of shell.fault) expect.soft(fault, shown).toMatch(/^\S+:\d+: /);
  expect(read.length).toBeGreaterThan(results.length / 3);
});
