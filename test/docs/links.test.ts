import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project.ts';

const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');
const withoutBlocks = (text) => text.replace(/^ *```[\s\S]*?^ *```/gm, '');

const filesIn = (...folders) =>
  folders
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => relative(ROOT, join(entry.parentPath, entry.name)));

const PAGES = [...readdirSync(ROOT), ...filesIn('docs', 'examples', 'templates')].filter((path) =>
  path.endsWith('.md'),
);

/** As GitHub makes them of a page's headings. */
const anchorsOf = (page) =>
  [...withoutBlocks(textOf(page)).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

/** An anchor that two headings share would lead to the first, whichever was meant. */
const leadsSomewhere = (path, anchor) =>
  existsSync(join(ROOT, path)) && (!anchor || anchorsOf(path).filter((name) => name === anchor).length === 1);

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const prose = withoutBlocks(textOf(page)).replace(/`[^`\n]*`/g, '');
  const links = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
  const broken = links.filter(([, path, anchor]) => !leadsSomewhere(path ? join(dirname(page), path) : page, anchor));
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the pages that messages, help texts and comments name exist', () => {
  const mentions = filesIn('src', 'templates', 'scripts', 'examples')
    .filter((file) => !file.endsWith('.md'))
    .flatMap((file) =>
      [...textOf(file).matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)].map(([, path, anchor]) => ({
        file,
        path,
        anchor,
      })),
    );
  expect(mentions).not.toEqual([]);
  expect(mentions.filter(({ path, anchor }) => !leadsSomewhere(path, anchor))).toEqual([]);
});
