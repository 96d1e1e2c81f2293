import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { catalogue } from '../../src/compiler/diagnostics/catalogue/index.ts';
import { check } from '../../src/index.ts';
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

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const prose = textOf(page).replace(/```[\s\S]*?```|`[^`\n]*`/g, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(ROOT, target))) return true;
    const anchors = () =>
      textOf(target)
        .match(/^#+ .*/gm)
        .map((title) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .trim()
            .replaceAll(' ', '-'),
        );
    return anchor !== '' && !anchors().includes(anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the README lists every page of the manual', () => {
  expect(inDocs.filter((name) => !name.includes('/') && !textOf('README.md').includes(`(docs/${name})`))).toEqual([]);
});

test('docs/errors.md lists the catalogue, in which no number is used twice', async () => {
  expect(new Set(catalogue.map(({ code }) => code.slice(1))).size).toBe(catalogue.length);
  const introduction = textOf('docs/errors.md').split('| Code')[0];
  const rows = catalogue.map(({ code, summary }) => `| ${code} | ${summary.replaceAll('|', '\\|')} |\n`);
  await expect(`${introduction}| Code | Is about |\n|---|---|\n${rows.join('')}`).toMatchFileSnapshot(
    '../../docs/errors.md',
  );
});
