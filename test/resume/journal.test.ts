import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { runProgram } from '../../src/runtime/run.ts';
import { mount } from '../transfer/support.ts';
import { resumable } from './support.ts';

const FAILS = 'steps: [{ local: echo one >> log }, { local: test -e go }]';

test('a journal of version 1 still resumes', async () => {
  const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8');
  const { folder, home } = resumable('');
  const { program, journal } = JSON.parse(fixture('version-1.json'));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, journal), fixture('version-1.jsonl'), { mode: 0o600 });
  let printed = '';
  const listener = (event) => {
    if (event.type === 'output') printed += event.data;
  };
  const env = { HOME: home, PATH: process.env.PATH, GO: 'yes' };
  const { errors } = await runProgram(program, { folder: '/', cwd: '/', env, resume: true, listener });
  expect(errors).toEqual([]);
  expect(printed).toMatchInlineSnapshot(`
    "b 1.10 0ce0f13b-e971-4cd7-8bed-ffadb847e46e
    "
  `);
});

test('a folder that cannot be written is a warning, and a dry run writes nothing', async () => {
  const scenario = resumable(FAILS);
  await scenario.first({ dryRun: true });
  const { notes, resume } = await scenario.first({ env: { XDG_STATE_HOME: scenario.path('s.yaml') } });
  expect(notes).toEqual([expect.stringMatching(/^cannot write the journal in .*this run cannot be resumed/)]);
  expect([resume, scenario.log(), scenario.journals()]).toEqual([undefined, ['one'], []]);
});

test('a damaged, newer or shared journal is refused', async () => {
  const scenario = resumable(FAILS);
  await scenario.first();
  const [path] = scenario.journals();
  const text = scenario.stored();
  const refusal = async (changed) => {
    writeFileSync(path, changed);
    return (await scenario.resume()).errors[0].message.replace(path, 'FILE');
  };
  expect(await refusal(text.replace('"ended"', '"en'))).toBe('the journal FILE is damaged at line 3');
  expect(await refusal('')).toBe('the journal FILE is damaged at line 1');
  expect(await refusal(text.replace('"version":1', '"version":2'))).toContain('has version 2, and this scc reads');
  chmodSync(path, 0o666);
  expect(await refusal(text)).toBe('the journal FILE can be written by another user');
});

test('of two runs that resume at once, one does', async () => {
  const scenario = resumable('steps: [{ local: "test -e go && echo two >> log" }]');
  await scenario.first();
  scenario.mend();
  const both = await Promise.all([scenario.resume(), scenario.resume()]);
  expect([both.map(({ status }) => status).sort(), scenario.log()]).toEqual([['ok', 'refused'], ['two']]);
});

test('old journals are pruned, and other files are left alone', async () => {
  const scenario = resumable('steps: [{ print: a }]');
  await scenario.first();
  const [series] = basename(scenario.journals()[0]).split('.');
  const put = (name) => writeFileSync(join(scenario.folder, name), '');
  for (let age = 1; age <= 60; age++) put(`${series}.${Date.now() - age * 60_000}-a.done.jsonl`);
  put(`${'0'.repeat(16)}.1000-a.stopped.jsonl`);
  put('notes');
  await scenario.first();
  const names = scenario.journals().map((path) => basename(path));
  expect(names.filter((name) => name.startsWith(series))).toHaveLength(50);
  expect(names.filter((name) => !name.startsWith(series))).toEqual(['notes']);
});

/** The journals are on a small disk, which the second step fills while there is a file `fill`. */
function onSmallDisk(context) {
  const scenario = resumable(`
    steps:
      - local: echo one >> log
      - local: test ! -e fill || cat /dev/zero > "$HOME/.local/state/filler" || true
      - { local: "seq 5000; echo three >> log", capture: numbers }
      - local: test -e go
  `);
  const disk = join(scenario.home, '.local/state');
  mkdirSync(disk, { recursive: true });
  mount(context, ['-t', 'tmpfs', '-o', 'size=256k', 'tmpfs'], disk);
  return { ...scenario, filler: join(disk, 'filler') };
}

test('a run whose journal fills the disk goes on, and no older run is resumed in its place', async (context) => {
  const scenario = onSmallDisk(context);
  await scenario.first();
  scenario.write('fill', '');
  const { notes, resume } = await scenario.first();
  expect([notes, resume]).toEqual([[expect.stringMatching(/no space left.*cannot be resumed/i)], undefined]);
  rmSync(scenario.filler);
  expect((await scenario.resume()).said).toMatch(/^the run of TIME could not write its journal/);
  expect(scenario.log()).toEqual(['one', 'three', 'one', 'three']);
});

test('a run is not resumed onto a full disk, and can be once there is room', async (context) => {
  const scenario = onSmallDisk(context);
  await scenario.first();
  const journals = scenario.journals();
  expect(() => writeFileSync(scenario.filler, Buffer.alloc(1 << 20))).toThrow('ENOSPC');
  scenario.mend();
  expect((await scenario.resume()).said).toMatch(/its journal cannot be written: no space left/i);
  expect(scenario.journals()).toEqual(journals);
  rmSync(scenario.filler);
  expect([(await scenario.resume()).said, scenario.log()]).toEqual(['', ['one', 'three']]);
});
