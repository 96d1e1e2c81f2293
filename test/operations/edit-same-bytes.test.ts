import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lines, project, RUNTIMES } from '../support/project.ts';

const SEED = Number(process.env.SCC_TEST_SEED ?? 16);

const LINES = [
  'a=1',
  'a = 2',
  ' b : 3',
  'b',
  '1',
  '1.0',
  '',
  ' ',
  '# a=1',
  '[s]',
  '[ t ] ; x',
  'é=😀',
  "it's $& \\1",
  'a\rb',
];
const MARKERS = ['# BEGIN scc', '# END scc'];
const PATTERNS = [
  '^a',
  '^$',
  '\\s*=',
  '(a|b)\\s*(.)',
  '(?<=a)=',
  '(?i)^A',
  '.$',
  '^{value}$',
  '{value}+=?',
  '\\r$',
  '\\n\\[',
  '[^a]',
  'x*',
];

const line = fc.constantFrom(...LINES);
const pattern = fc.constantFrom(...PATTERNS);
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const merged = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));
const place = fc.oneof(some({ after: pattern }), some({ before: pattern }));
const absent = fc.constant({ state: 'absent' });
const [section, key] = [fc.constantFrom('s', 't', 'new', '{value}'), fc.constantFrom('a', 'b', '1', 'é', '{value}')];

const edit = fc.oneof(
  merged(fc.constant({ line: '{value}' }), some({ match: pattern }), place),
  merged(fc.oneof(fc.constant({ line: '{value}' }), fc.record({ match: pattern })), absent),
  merged(
    fc.record({ block: fc.constantFrom('{value}', 'x\r\n\n{value}\n') }),
    some({ comment: fc.constant('/* */') }),
    place,
  ),
  merged(fc.constant({ marker: 'scc' }), absent),
  fc.record({ replace: pattern, with: fc.constantFrom('', '<$&>', '$2$1{value}', '$$1\n', '{value}', '$12') }),
  fc.record({ ini: merged(some({ section }), fc.record({ key, value: fc.constantFrom('{value}', ' 1', '') })) }),
  merged(fc.record({ ini: fc.oneof(fc.record({ section }), fc.record({ section, key }), fc.record({ key })) }), absent),
);

/** As editors of every system save them: with a mark, either line end or both, none at the end, and Latin-1. */
const file = fc
  .record({
    mark: fc.constantFrom('', '', '\ufeff'),
    texts: fc.array(fc.oneof({ arbitrary: line, weight: 5 }, fc.constantFrom(MARKERS[0], MARKERS.join('\n'))), {
      maxLength: 7,
    }),
    ends: fc.constantFrom(['\n'], ['\n'], ['\r\n'], ['\r\n', '\n']),
    last: fc.constantFrom([], [], [0xe9], [0x61]),
  })
  .map(({ mark, texts, ends, last }) =>
    Buffer.concat([
      Buffer.from(mark + texts.map((text, index) => text + ends[index % ends.length]).join('')),
      Buffer.from(last),
    ]),
  );

test('both controllers make the same bytes of a file, and an edit without `replace` is made only once', async () => {
  const samples = fc.sample(fc.record({ edit, file, value: line }), { seed: SEED, numRuns: 80 });
  const steps = samples.map(({ edit, value }, index) => ({
    variables: { value },
    allow_failure: true,
    edit: { path: `{env:FOLDER}/${index}`, ...edit },
  }));
  const p = project({ 's.yaml': JSON.stringify({ server: { transport: 'local' }, steps }) });
  async function run(target, folder) {
    const ended = await p.run(target, ['--format', 'json'], { env: { FOLDER: folder } });
    expect(ended.code, ended.stderr).toBe(0);
    const ends = lines(ended)
      .map(JSON.parse)
      .filter(({ type }) => type === 'step_finished');
    return samples.map((_, index) => ({
      changed: ends[index].changed,
      error: ends[index].error?.message.replace(folder, ''),
      bytes: readFileSync(join(folder, `${index}`), 'latin1'),
    }));
  }

  const outcomes = [];
  for (const target of RUNTIMES) {
    const folder = join(p.scratch, target);
    mkdirSync(folder);
    for (const [index, { file }] of samples.entries()) writeFileSync(join(folder, `${index}`), file);
    outcomes.push(await run(target, folder));
  }
  const [inNode, inShell] = outcomes;
  const again = await run('interpret', join(p.scratch, 'interpret'));

  expect(inNode.filter(({ changed }) => changed).length).toBeGreaterThan(samples.length / 4);
  for (const [index, { edit, file, value }] of samples.entries()) {
    const about = JSON.stringify({ edit, value, file: file.toString('latin1') });
    expect.soft(inShell[index], about).toEqual(inNode[index]);
    if (!edit.replace) expect.soft(again[index].bytes, about).toBe(inNode[index].bytes);
  }
}, 240_000);
