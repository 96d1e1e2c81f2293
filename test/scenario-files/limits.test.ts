import { expect, test } from 'vitest';
import { project, SCC } from '../support/project.ts';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const tenOf = (word) => times(10, () => word).join(',');

const PAST_LIMITS = {
  'size.yaml': `name: ${'a'.repeat(8 * 2 ** 20)}`,
  'items.yaml': `x-a: [${'1,'.repeat(500_001)}]`,
  'nesting.yaml': `x-a: ${'['.repeat(100_000)}`,
  'nesting.toml': `x-a = ${'['.repeat(50_000)}${']'.repeat(50_000)}`,
  'string.toml': `name = "${'a'.repeat(300_000)}"`,
  'aliases.yaml': `x-0: &a0 [a]\n${times(12, (n) => `x-${n + 1}: &a${n + 1} [${tenOf(`*a${n}`)}]`).join('\n')}`,
  'alias-text.yaml': `x-a: &a ${'a'.repeat(100_000)}\nx-b: [${'*a,'.repeat(400)}]`,
  'extends.yaml': `environments:\n${times(70, (n) => `  e${n}: {extends: e${n + 1}}\n`).join('')}  e70:`,
  'parents.yaml': 'parent: p0.yaml',
  'range.yaml': 'inventory: range.ini',
  'groups.yaml': 'inventory: groups.ini',
  'references.yaml': 'inventory: references.ini',
};

const defined = (count, make) =>
  `variables:\n  defined:\n    v0: abcdefgh\n${times(count, (n) => `    v${n + 1}: "${make(`{v${n}}`)}"\n`).join('')}steps: [{ local: "echo {v${count}}" }]`;
const sequences = (count, make) =>
  `sequences:\n  s0: { private: true, steps: [{ print: a }] }\n${times(count, (n) => `  s${n + 1}: { private: true, steps: [${make(`{ sequence: s${n} }`)}] }\n`).join('')}steps: [{ sequence: s${count} }]`;

const EXPANDS_TOO_FAR = {
  'template-size.yaml': defined(40, (hole) => hole + hole),
  'template-depth.yaml': defined(250, (hole) => `a${hole}`),
  'steps.yaml': sequences(12, tenOf),
  'calls.yaml': sequences(70, (call) => call),
  'matrix.yaml': `steps: [{ print: a, matrix: { ${times(12, (n) => `m${n}: [${tenOf('1')}]`).join(', ')} } }]`,
};

const BESIDE = {
  ...Object.fromEntries(times(70, (n) => [`p${n}.yaml`, `parent: p${n + 1}.yaml`])),
  'range.ini': 'h[0:9999][0:9999][0:9999]',
  'groups.ini': `[g0]\nh\n${times(70, (n) => `[g${n + 1}:children]\ng${n}\n`).join('')}`,
  'references.ini': `h\n[all:vars]\nv0=${'a'.repeat(1000)}\n${times(40, (n) => `v${n + 1}={{v${n}}}{{v${n}}}\n`).join('')}`,
};

test('past a limit, a file is refused within a cap on memory and CPU time', async () => {
  const { spawn } = project({ ...PAST_LIMITS, ...BESIDE });
  const check = [process.execPath, '--max-old-space-size=256', SCC, 'check', ...Object.keys(PAST_LIMITS)];
  const { code, stderr } = await spawn(['sh', '-c', 'ulimit -t 20; exec "$@"', 'sh', ...check]).done;
  expect(code).toBe(2);
  expect(stderr.match(/^error\[E104\]/gm)).toHaveLength(Object.keys(PAST_LIMITS).length);
  await expect(stderr).toMatchFileSnapshot('snapshots/limits.txt');
});

test('a small file that expands past a limit is refused within the same caps', async () => {
  const { spawn } = project(EXPANDS_TOO_FAR);
  const check = [process.execPath, '--max-old-space-size=256', SCC, 'check', ...Object.keys(EXPANDS_TOO_FAR)];
  const { code, stderr } = await spawn(['sh', '-c', 'ulimit -t 20; exec "$@"', 'sh', ...check]).done;
  expect(code).toBe(2);
  expect([...new Set(stderr.match(/^error\[.*/gm))]).toMatchInlineSnapshot(`
    [
      "error[E204]: \`v21\` expands to more than 16777216 characters",
      "error[E204]: \`v201\` expands to more than 200 levels of variables",
      "error[E234]: with its sequences expanded, the scenario is past the limit of 100000 steps",
      "error[E234]: with its sequences expanded, the scenario is past the limit of 64 levels",
      "error[E235]: this matrix has 1000000000000 combinations, and the limit is 100000",
    ]
  `);
});
