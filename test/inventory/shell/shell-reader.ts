import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { compile } from '../../../src/compiler/compile.ts';
import { link, readTemplates } from '../../../src/compiler/emit/sh/link.ts';
import { ScenarioPart } from '../../../src/compiler/emit/sh/scenario-part.ts';
import { defineSiteContract } from '../../../src/compiler/emit/sh/start/site-contract.ts';
import { pathWithAwk } from '../../shell-target/busybox.ts';
import { project } from '../../support/project.ts';

const DRIVER = readFileSync(join(import.meta.dirname, 'read-cases.sh'), 'utf8');

/** Writes each case, `{ files, given }`, into a folder, and links the reader with the scenario's contract. */
export async function prepared(scenario, cases) {
  const folder = project({ 's.yaml': scenario });
  const { program, diagnostics } = await compile('s.yaml', { cwd: folder.dir });
  expect(program, JSON.stringify(diagnostics.list())).toBeDefined();
  const script = new ScenarioPart(program, { files: [] }, diagnostics, new Set());
  defineSiteContract(script);
  const { runtime } = link(readTemplates(), `${script} ${DRIVER}`);
  writeFileSync(join(folder.away, 'reader.sh'), `${runtime}\n${script}\n${DRIVER}`);
  const folders = cases.map(({ files, given }, index) => {
    for (const [name, content] of Object.entries({ ...files, '.given': given.map((word) => `'${word}'`).join(' ') })) {
      const path = folder.path(`${index}/${name}`);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
    }
    return folder.path(`${index}`);
  });
  return { program, folders, readWith: (awk) => readWith(awk, folder, folders) };
}

async function readWith(awk, folder, folders) {
  const env = { PATH: pathWithAwk(folder.away, awk) };
  const run = await folder.spawn(['dash', join(folder.away, 'reader.sh'), ...folders], { env }).done;
  expect(run.stderr).toBe('');
  const results = [];
  for (const line of run.stdout.split('\n').filter(Boolean)) {
    const [kind, first, tags, fields, variables, spellings] = JSON.parse(line);
    if (kind === 'case') results.push({ hosts: [], fault: [], warn: [], secret: [] });
    else if (kind === 'host') results.at(-1).hosts.push({ name: first, tags, fields, variables, spellings });
    else results.at(-1)[kind].push(first);
  }
  expect(results).toHaveLength(folders.length);
  return results;
}
