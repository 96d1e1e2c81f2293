import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { validate } from '#schema';
import { Diagnostics } from '../../src/compiler/diagnostics/diagnostics.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { loadScenario } from '../../src/compiler/resolve/load.ts';
import { toPlain } from '../../src/files/documents/build.ts';
import { project } from '../support/project.ts';

const RUNS = Number(process.env.SCC_FUZZ_RUNS ?? 250);
const SIGNS = [
  ...'\n\n  \t"\'[]{}:=,#;&*!|>-\\.?%\r\x1b😀',
  ': ',
  '- ',
  '{{ a }}',
  '<<: ',
  '*a',
  '"""',
  '[1:3]',
  '__proto__',
];

const SAMPLES = {
  's.yaml': `x-a: &a {cwd: /, tags: [a]}\nvariables:\n  required: {who: , n: {type: integer}}\nenvironments: {a: {extends: b}, b: }\nsteps:\n  - <<: *a\n    local: |\n      echo "{who}"\n  - sftp_copy: {source: 'a', destination: "b"}\n`,
  's.toml': `[variables.required]\nt = { type = "Timestamp", format = "%Y" }\n[tasks.a]\ntype = "SftpCopy"\nsource_path = 'a'\n[[steps]]\nlocal = """\necho\\n"""\non_fail = ["a", { exit = 1 }]\n`,
  'h.ini': `h:22 a="[1, {'b': 2}]"\n[web]\nw[01:03] c="{{ a }}"\n[web:vars]\nansible_ssh_common_args='-o ProxyCommand="ssh -W %h:%p g"'\n[all:children]\nweb\n`,
  'h.yml': `all:\n  vars: {a: "{{ b.c }}x", b: {c: 1}, ansible_connection: docker}\n  children:\n    web:\n      hosts:\n        w[a:c]: {ansible_port: 22}\n`,
};

const mutationsOf = (sample) =>
  fc
    .array(fc.tuple(fc.nat(sample.length), fc.nat(4), fc.constantFrom('', ...SIGNS)), { minLength: 1, maxLength: 4 })
    .map((edits) => edits.reduce((text, [at, cut, sign]) => text.slice(0, at) + sign + text.slice(at + cut), sample));

const KEYS =
  'steps tasks local set sftp_copy source destination variables required defined type format items hosts tags execute on_fail retry environments extends sequences x-a a/b capture name'.split(
    ' ',
  );
const { table: documents } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom(null, 1, true, 'a', 'Timestamp', 'SftpCopy'),
    fc.array(tie('value'), { maxLength: 2 }),
    tie('table'),
    tie('table'),
  ),
  table: fc.dictionary(fc.constantFrom(...KEYS), tie('value'), { maxKeys: 4 }),
}));

test.each([
  ...Object.entries(SAMPLES).map(([name, sample]) => [name, mutationsOf(sample)]),
  ['s.json', documents.map((document) => JSON.stringify(document))],
])('any %s gives a diagnostic or a document of the right shape', async (name, texts) => {
  const { dir, path } = project({ 'uses.yaml': `inventory: ${name}` });
  const property = fc.asyncProperty(texts, async (text) => {
    writeFileSync(path(name), text);
    const diagnostics = new Diagnostics();
    const loaded = await loadScenario(name.startsWith('h') ? 'uses.yaml' : name, { cwd: dir }, diagnostics);
    expect(renderDiagnostics(diagnostics.list())).not.toMatch(/undefined|NaN|(?![\n\t])\p{Cc}/u);
    expect(loaded ? validate(toPlain(loaded.document)) : diagnostics.hasErrors).toBe(true);
  });
  await fc.assert(property, { seed: 7, numRuns: RUNS });
});
