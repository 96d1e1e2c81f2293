// The cases of this folder. Each is a task, and shell code that prepares its own folder, `here`, `before` it runs.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse, stringify } from 'yaml';
import { listing } from '../../operations/cases.ts';
import { playbook } from '../support.ts';

export const casesIn = (name) => parse(readFileSync(join(import.meta.dirname, name), 'utf8'), { version: '1.1' });

const SOURCES = `
  mkdir -p files/tree/empty files/tree/sub files/parts/sub templates
  printf one >files/parts/a && echo two >files/parts/b
  echo run >files/run.sh && echo top >files/tree/top && echo inner >files/tree/sub/inner
  chmod 750 files/run.sh files/tree/sub/inner
  printf '  {%% if true %%}\\n{{ inventory_hostname }} {{ template_path }}\\n  {%% endif %%}\\n' >templates/app.j2
  find files -exec touch -t 200101010000 {} +
  tar -C files --sort=name -cf files/tree.tar tree`;

/** They differ from run to run, are Ansible's own words, or are not documented. */
const PASSED_OVER = new Set(
  `msg diff invocation warnings exception src elapsed date atime mtime ctime inode dev version device_type
  extract_results skipped_paths rc cmd stdout stdout_lines stderr stderr_lines exit_status`.split(/\s+/),
);

/** Of a failure, only these say anything that playbooks rely on. */
const OF_A_FAILURE = ['failed', 'status', 'status_code', 'content'];

export function stage(cases, variables = {}, fileName = 'site.yml') {
  const tasks = cases.map(({ case: name, before, ...task }, index) => ({
    name,
    ...task,
    vars: { here: `{{ out }}/${index}` },
    register: `result_${index}`,
    ignore_errors: true,
  }));
  const content = `{{ [${tasks.map(({ register }) => register)}] | to_json }}`;
  const last = { copy: { content, dest: '{{ out }}/results' }, check_mode: false };
  const vars = { other: `${process.getuid() || 4711}`, ...variables };
  const play = { hosts: 'all', gather_facts: false, vars, tasks: [...tasks, last] };
  const site = playbook({ [fileName]: stringify([play], { version: '1.1' }) });
  const env = { ...process.env, FILES: site.path('files') };
  const prepare = (code, cwd) => execFileSync('sh', ['-ec', code], { cwd, env });
  prepare(SOURCES, site.dir);
  const folders = cases.map((_, index) => join(site.scratch, `${index}`));
  for (const [index, { before }] of cases.entries()) {
    mkdirSync(folders[index]);
    if (before) prepare(before, folders[index]);
  }
  const general = (text) =>
    text
      .replaceAll(site.scratch, 'OUT')
      .replace(/\.\d+\.[\d-]+@[\d:]+~/g, '.BACKUP')
      .replace(/(?<=Ansible - )[\d-]+T[\d:.]+/g, 'TIME');
  const listings = () =>
    folders.map((folder) =>
      listing(folder)
        .map(general)
        .filter((line) => !/^\S+\.tgz /.test(line)),
    );
  const results = () => JSON.parse(general(readFileSync(join(site.scratch, 'results'), 'utf8')), comparable);
  return { ...site, listings, results };
}

function comparable(name, value) {
  if (PASSED_OVER.has(name) || (name === 'body' && 'status' in this)) return undefined;
  if (name === 'files') return value.toSorted((one, other) => `${one.path ?? one}`.localeCompare(other.path ?? other));
  return value?.failed === true ? Object.fromEntries(OF_A_FAILURE.map((field) => [field, value[field]])) : value;
}

/**
 * Each case leaves the same files with both tools, and scc's result has each field of Ansible's. A check before that
 * changes nothing, and foresees `changed`.
 */
export async function expectCasesAsAnsible(cases, variables) {
  const [theirs, ours] = [stage(cases, variables), stage(cases, variables)];
  const ansible = theirs.withAnsible();
  const before = ours.listings();
  const checked = await ours.withScc(['--check']);
  expect(checked.code, checked.stderr).toBe(0);
  expect(ours.listings()).toEqual(before);
  const foreseen = ours.results();
  const ended = await ours.withScc();
  expect(ended.code, ended.stderr).toBe(0);
  expect((await ansible).code, (await ansible).stdout).toBe(0);

  const [wanted, found] = [theirs, ours].map((site) => ({ results: site.results(), listings: site.listings() }));
  for (const [index, { case: name }] of cases.entries()) {
    const result = found.results[index];
    expect.soft(found.listings[index], name).toEqual(wanted.listings[index]);
    expect.soft(result, name).toMatchObject(wanted.results[index]);
    if (!foreseen[index].skipped && !result.failed)
      expect.soft(foreseen[index].changed, `${name}, in a check`).toBe(result.changed);
  }
}
