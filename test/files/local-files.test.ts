import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createLocalFiles } from '../../src/files/local-files.ts';
import { pathGlob } from '../../src/files/path-glob.ts';
import { project } from '../support/project.ts';

function setUp(files, payload) {
  const p = project(files);
  const local = createLocalFiles({ folder: p.dir, cwd: p.away, home: p.home, payload });
  const list = async (path, exclude = [], fields = {}) =>
    (await local.list({ path, base: '.', ...fields }, exclude)).sources.flatMap(({ name, entries }) =>
      entries.map(
        (entry) => `${join(name, entry.path)}${{ folder: '/', link: ` -> ${entry.target}`, file: '' }[entry.type]}`,
      ),
    );
  return { p, local, list };
}

const SITE = {
  'site/a.html': 'a',
  'site/.hidden': '',
  'site/js/app.js': '',
  'site/js/x.tmp': '',
  'site/js/b.html': '',
};

test('a folder keeps its links, empty folders and hidden files, and a named link is followed', async () => {
  const { p, list } = setUp(SITE);
  mkdirSync(p.path('site/empty'));
  symlinkSync('a.html', p.path('site/index'));
  symlinkSync('site/js', p.path('current'));
  expect(await list('site/', ['js'])).toEqual([
    'site/',
    'site/.hidden',
    'site/a.html',
    'site/empty/',
    'site/index -> a.html',
  ]);
  expect(await list('current', ['*.tmp', '/b.html'])).toEqual(['current/', 'current/app.js']);
});

test('globs match as in a shell, and name each match below their fixed start', async () => {
  const { p, list } = setUp(SITE);
  symlinkSync('.', p.path('site/loop'));
  expect(await list('site/**/*.html')).toEqual(['a.html', 'js/b.html']);
  expect(await list('site/*', ['js/*.{tmp,html}', 'loop'])).toEqual(['a.html', 'js/', 'js/app.js']);
  expect(await list('site/**/*.html', ['js/'])).toEqual(['a.html']);
  expect(await list('s?te/.*')).toEqual(['site/.hidden']);
  await expect(list('site/*.css')).rejects.toThrow(
    `cannot find site/*.css: looked for ${p.dir}/site/*.css and ${p.away}`,
  );
});

test.each([
  ['[!a-c]x', 'dx', 'bx'],
  ['a+(b).c', 'a+(b).c', 'aab.c'],
  ['[z-a]é*', undefined, 'bé'],
  ['a/**', 'a/b/c', 'b/a'],
  ['a**b', 'axb', 'a/b'],
])('the glob %s', (glob, matching, other) => {
  if (matching) expect(matching).toMatch(pathGlob(glob));
  expect(other).not.toMatch(pathGlob(glob));
});

test('a name that looks like a glob is taken as it is when it exists', async () => {
  expect(await setUp({ 'pages/[id].js': '', 'pages/i.js': '' }).list('pages/[id].js')).toEqual(['[id].js']);
});

test('a path is tried beside its file, then in the working directory, and the two must agree', async () => {
  const { p, local, list } = setUp({ same: '1', other: '1', beside: 'b' });
  for (const [name, text] of Object.entries({ same: '1', other: '2', here: 'h' }))
    writeFileSync(join(p.away, name), text);
  writeFileSync(join(p.home, 'own'), 'o');
  const read = async (path, base) => (await local.read({ path, base }))?.toString();
  expect([await read('same', '.'), await read('here', '.'), await read('~/own', '.')]).toEqual(['1', 'h', 'o']);
  expect([await read('beside'), await read('other')]).toEqual([undefined, '2']);
  await expect(read('other', '.')).rejects.toThrow(`other could be ${p.dir}/other or ${p.away}/other, and they differ`);
  await expect(list('other')).rejects.toThrow('and they differ');
  expect(await list('same')).toEqual(['same']);
  await expect(list('')).rejects.toThrow('the path of the source is empty');
});

test('an embedded copy wins, unless the step says embed = false', async () => {
  const entries = [{ path: 'site/old.html', type: 'file', mode: 0o644, size: 3 }];
  const payload = {
    entries,
    async *read() {
      yield Buffer.from('old');
    },
  };
  const { local, list } = setUp({ 'site/old.html': 'new', 'site/b.html': '' }, payload);
  expect(String(await local.read({ path: '../site/old.html', base: 'sub' }))).toBe('old');
  expect(await list('site/*.html')).toEqual(['old.html']);
  expect(await list('site/*.html', [], { embed: false })).toEqual(['b.html', 'old.html']);
  expect(await list('site')).toEqual(['site/', 'site/b.html', 'site/old.html']);
});
