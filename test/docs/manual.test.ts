import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { catalogue } from '../../src/compiler/diagnostics/catalogue/index.ts';
import { check } from '../../src/index.ts';
import { OPERATIONS } from '../../src/operations/all.ts';
import { MODULES } from '../../src/playbook/modules/index.ts';
import { project, ROOT } from '../support/project.ts';

const inDocs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', 'CONTRIBUTING.md', 'examples/README.md', ...inDocs.map((name) => `docs/${name}`)];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

/** A toml or yaml block is a whole scenario, unless its info string says `fragment`, or `file=NAME` for one beside it. */
test.each(PAGES)('the examples in %s compile', async (page) => {
  const blocks = [...textOf(page).matchAll(/^```(\w*) ?(.*)\n([\s\S]*?)^```/gm)].map(([, language, info, text]) => ({
    language,
    info,
    text,
  }));
  const scenario = project();
  for (const { info, text } of blocks) if (info.includes('file=')) scenario.write(/file=(\S+)/.exec(info)[1], text);
  const faults = [];
  for (const { language, text } of blocks.filter(({ language, info }) => /^(toml|yaml)$/.test(language) && !info)) {
    scenario.write(`example.${language}`, text);
    const { diagnostics } = await check(`example.${language}`, { cwd: scenario.dir });
    // The files that an example uploads or runs are the reader's own.
    faults.push(...diagnostics.filter(({ severity, code }) => severity === 'error' && !code.startsWith('E6')));
  }
  expect(faults.map(({ message, excerpt }) => `${message}: ${excerpt}`)).toEqual([]);
});

test('the index lists every page of the manual', () => {
  const pages = inDocs.filter((name) => !name.includes('/') && name !== 'README.md');
  expect(pages.filter((name) => !textOf('docs/README.md').includes(`(${name})`))).toEqual([]);
});

test('the README counts the operations and modules that there are', () => {
  expect(textOf('README.md')).toContain(`scc has ${Object.keys(OPERATIONS).length} [operations]`);
  expect(textOf('README.md')).toContain(`may use ${Object.keys(MODULES).length} of [Ansible's modules]`);
});

test('docs/errors.md lists the catalogue, in which no number is used twice', async () => {
  expect(new Set(catalogue.map(({ code }) => code.slice(1))).size).toBe(catalogue.length);
  const introduction = textOf('docs/errors.md').split('| Code')[0];
  const rows = catalogue.map(({ code, summary }) => `| ${code} | ${summary.replaceAll('|', '\\|')} |\n`);
  await expect(`${introduction}| Code | Is about |\n|---|---|\n${rows.join('')}`).toMatchFileSnapshot(
    '../../docs/errors.md',
  );
});
