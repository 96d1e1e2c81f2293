import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toTomlFile } from '../../src/compiler/convert/toml.ts';
import { toYamlFile } from '../../src/compiler/convert/yaml.ts';
import { Diagnostics } from '../../src/compiler/diagnostics/diagnostics.ts';
import { nativeTable } from '../../src/compiler/dialects/kit/native.ts';
import { toPlain } from '../../src/files/documents/build.ts';
import { parseText } from '../../src/files/documents/parse.ts';
import { project } from '../support/project.ts';
import { diagnose } from './support.ts';

test.each([
  ['toml', toTomlFile],
  ['yaml', toYamlFile],
])('any document written as %s reads back the same', async (format, writeFile) => {
  const pieces = [
    '"',
    "'",
    "'''",
    '\\',
    '\n',
    ' ',
    '\t',
    '\r',
    '#',
    ': ',
    'no',
    '1.10',
    '0644',
    '{a}',
    '-',
    'é',
    '\x1b',
    'x'.repeat(50),
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((parts) => parts.join(''));
  const { table } = fc.letrec((self) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.integer(),
      fc.boolean(),
      fc.array(self('value'), { maxLength: 3 }),
      fc.array(self('table'), { maxLength: 2 }),
      self('table'),
    ),
    table: fc.dictionary(text, self('value'), { maxKeys: 3, noNullPrototype: true }),
  }));
  await fc.assert(
    fc.asyncProperty(table, async (data) => {
      const written = writeFile(nativeTable({ data }, { file: '', line: 1, column: 1, length: 0 }));
      expect(toPlain(await parseText(written, format, 'f', new Diagnostics())), written).toEqual({ data });
    }),
    { seed: 8, numRuns: 200 },
  );
});

test('an older scenario-rs file becomes a modern one that keeps its spellings and finds its files', async () => {
  const scenario = project({
    'old.toml': `
      [variables.defined]
      release = 1.10
      [execute]
      steps = [{ task = "send" }]
      [tasks.send]
      type = "SftpCopy"
      source_path = "motd"
      destination_path = "motd-{release}"
    `,
    motd: 'hello\n',
  });
  for (const name of ['new/s.toml', 'new/s.yaml']) {
    await scenario.scc(['convert', 'old.toml', '-o', name]);
    await expect(scenario.read(name)).toMatchFileSnapshot(`converted/${name.slice(4)}.txt`);
  }
  await scenario.scc(['run', scenario.path('new/s.yaml'), '--local'], { cwd: scenario.scratch });
  expect(readFileSync(`${scenario.scratch}/motd-1.10`, 'utf8')).toBe('hello\n');
});

test('convert keeps the original, and writes nothing from a file with errors', async () => {
  const scenario = project({ 'good.yaml': '# kept\nsteps: [{ print: x }]\n', 'bad.yaml': 'steps: [{ task: absent }]' });
  expect((await scenario.scc(['convert', 'good.yaml', '-o', './good.yaml'])).code).toBe(2);
  expect((await scenario.scc(['convert', 'bad.yaml', '-o', 'out.yaml'])).code).toBe(2);
  expect([scenario.read('good.yaml').startsWith('# kept'), scenario.exists('out.yaml')]).toEqual([true, false]);
});

test('a native file with a typo is reported as a native file, unless --from says otherwise', async () => {
  const files = { 's.yaml': 'version: 1\nsteps:\n  - { description: x, locl: date }\n' };
  expect(await diagnose(files)).toContain('did you mean `local`?');
  expect(await diagnose(files, { from: 'batch' })).toContain('a step needs `action`');
});

test.each([
  ['toml', toTomlFile],
  ['yaml', toYamlFile],
])('a number in any notation is still that number in %s', async (format, writeFile) => {
  const read = (text, as) => parseText(text, as, 'f', new Diagnostics());
  for (const numbers of [
    await read('n: [0x10, 0o17, 0b11, 1e3, .5, +1, 1.10]', 'yaml'),
    await read('n = 1_000', 'toml'),
  ])
    expect(toPlain(await read(writeFile(numbers), format))).toEqual(toPlain(numbers));
});
