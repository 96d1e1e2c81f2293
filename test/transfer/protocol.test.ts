// The host's scripts on their own, with GNU's tools and with BusyBox's, and the checks on what a host says.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import list from '#host/files/list.sh';
import receiveTree from '#host/files/receive-tree.sh';
import send from '#host/files/send.sh';
import surveyTree from '#host/files/survey-tree.sh';
import { tarOf } from '../../src/files/tar.ts';
import { checkedEntries } from '../../src/runtime/transfer/fetch.ts';
import { parseEntries } from '../../src/runtime/transfer/shell/entries.ts';
import { project, ROOT } from '../support/project.ts';
import { busyBoxPrograms, programsWithout, treeOf } from './support.ts';

const INPUTS = {
  exclude: '',
  detail: 'digests',
  mode: '',
  user: '',
  group: '',
  is_fetch: '',
  answer_early: '',
  encoding: 'raw',
};

function host(PATH) {
  const p = project();
  const ask = (script, values, input = '') => {
    const all = Object.entries({ ...INPUTS, ...values });
    p.write(
      'script',
      `${all.map(([name, value]) => `${name}='${value.replaceAll("'", "'\\''")}'\n`).join('')}${script}`,
    );
    const run = spawnSync('sh', ['script'], { cwd: p.dir, env: { PATH }, input, maxBuffer: 1 << 26 });
    return { code: run.status, bytes: run.stdout, stdout: String(run.stdout), stderr: String(run.stderr) };
  };
  const entriesOf = (source) => ask(list, { source }).stdout.replace(/^.*\n/, '');
  const sh = (code) => execFileSync('sh', ['-ec', `umask 022\n${code}`], { cwd: p.dir });
  return { ...p, ask, entriesOf, sh };
}

async function archiveOf(...members) {
  const file = { type: 'file', mode: 0o644, size: 0, async *read() {} };
  const chunks = [];
  for await (const chunk of tarOf(
    members.map((member) => ({ ...file, ...member })),
    0,
  ))
    chunks.push(chunk);
  return Buffer.concat(chunks);
}

describe.each([
  ['GNU', () => process.env.PATH],
  ['BusyBox', busyBoxPrograms],
])('with the tools of %s', (_, programs) => {
  test('a survey names only what differs, and changes nothing', () => {
    const h = host(programs());
    h.sh(`mkdir -p from/same from/sub; cd from; echo a | tee same/a sub/edited sub/mode 'a\nb' a > 'c\\d'; ln -s 1.0 link
      chmod 600 same/a sub/edited a* c*; cp -a . ../to; echo new > new; cd ../to; echo b > sub/edited; ln -sf 1 link`);
    const before = treeOf(h.path('to'));
    const { stdout } = h.ask(surveyTree, { destination: 'to', mode: '0600' }, h.entriesOf('from'));
    expect(parseEntries(stdout).map(({ path, need }) => `${path} ${need}`)).toEqual([
      ' nothing',
      'link making',
      'new content',
      'sub nothing',
      'sub/edited content',
      'sub/mode attributes',
    ]);
    expect(treeOf(h.path('to'))).toEqual(before);
  });

  test('more names than one command can take go in one archive', () => {
    const h = host(programs());
    h.sh(`mkdir from; cd from; seq -f '%0200g' 1200 | xargs touch`);
    const entries = h.ask(surveyTree, { destination: 'to' }, h.entriesOf('from')).stdout;
    const archive = h.ask(send, { source: 'from', entries }).bytes;
    expect(h.ask(receiveTree, { destination: 'to', entries }, archive)).toMatchObject({ code: 0, stdout: 'changed\n' });
    expect(treeOf(h.path('to'))).toEqual(treeOf(h.path('from')));
  });

  test('an archive that ends between two files, or lacks its last line, replaces nothing', () => {
    const h = host(programs());
    h.sh('mkdir from to; echo new | tee from/a > from/b; echo older > to/a');
    const entries = h.ask(surveyTree, { destination: 'to' }, h.entriesOf('from')).stdout;
    const sent = (encoding) => h.ask(send, { source: 'from', entries, encoding }).bytes;
    for (const [encoding, input] of [
      ['raw', sent('raw').subarray(0, 1024)],
      ['base64', String(sent('base64')).replace('-end\n', '')],
    ]) {
      const answer = h.ask(receiveTree, { destination: 'to', entries, encoding }, input);
      expect(answer).toMatchObject({ code: 1, stdout: '', stderr: 'only part of the files arrived\n' });
      expect(treeOf(h.path('to'))).toEqual({ a: '644 older' });
    }
  });

  test('a fetch takes from an archive only the files that it asked for', async () => {
    const h = host(programs());
    const entries = 'folder\t0755\t0\t-\t./sub\t\tmaking\nfile\t0644\t0\t-\t./sub/a\t\tcontent\n';
    const fetch = async (...members) =>
      h.ask(receiveTree, { destination: 'to', entries, is_fetch: 'yes' }, await archiveOf(...members));
    for (const members of [
      [{ path: './sub/a' }, { path: './sub/unlisted' }],
      [{ path: './sub/a', type: 'link', target: h.path('script') }],
    ]) {
      expect((await fetch(...members)).stderr).toBe('the host sent something that was not asked for\n');
      expect(h.exists('to')).toBe(false);
    }
    await fetch({ path: './sub/a', mode: 0o4777 });
    expect(treeOf(h.path('to'))).toEqual({ 'sub/': '755', 'sub/a': '644' });
  });

  test('a link inside a matching folder stays a link, though it matches too', () => {
    const h = host(programs());
    h.sh('mkdir -p from/sub outside; touch outside/key; ln -s ../../outside from/sub/link');
    const listed = (glob) => parseEntries(h.entriesOf(glob)).map(({ type, path }) => `${type} ${path}`);
    expect(listed('from/**/*')).toEqual(['folder sub', 'link sub/link']);
    expect(listed('from/*/*')).toEqual(['folder sub', 'folder sub/link', 'file sub/link/key']);
  });

  test('a new folder does not keep the setgid bit that it inherits', () => {
    const h = host(programs());
    h.sh('mkdir -p from/a/b to; chmod 2755 to');
    const entries = h.ask(surveyTree, { destination: 'to/new' }, h.entriesOf('from')).stdout;
    h.ask(receiveTree, { destination: 'to/new', entries });
    expect(treeOf(h.path('to'))).toEqual({ 'new/': '755', 'new/a/': '755', 'new/a/b/': '755' });
  });

  test.each([
    ['?.txt', 'a.txt é.txt ü.txt'],
    ['[à-ö].txt', 'é.txt'],
    ['[!aé].txt', 'ü.txt'],
    ['??.txt', 'ab.txt'],
  ])('in the glob %s a letter may have several bytes', (glob, expected) => {
    const h = host(programs());
    h.sh('touch a.txt ab.txt é.txt ü.txt');
    const paths = parseEntries(h.entriesOf(glob)).map(({ path }) => path);
    expect(paths.sort().join(' ')).toBe(expected);
  });
});

test('without a digest tool a file is sent and compared, and without cmp its digest is', () => {
  for (const missing of ['sha256sum', 'cmp']) {
    const h = host(programsWithout(missing));
    h.sh('mkdir from to; echo same | tee from/a > to/a');
    const wanted = h.ask(list, { source: 'from', detail: missing === 'cmp' ? 'entries' : 'digests' }).stdout;
    const entries = h.ask(surveyTree, { destination: 'to' }, wanted.replace('folder\n', '')).stdout;
    expect(entries).toContain('./a\t\tcomparison\n');
    const upload = () =>
      h.ask(receiveTree, { destination: 'to', entries }, h.ask(send, { source: 'from', entries }).bytes);
    expect(upload()).toMatchObject({ code: 0, stdout: '\n' });
    h.sh('echo edit > from/a');
    expect(upload()).toMatchObject({ code: 0, stdout: 'changed\n' });
    expect(treeOf(h.path('to'))).toEqual({ a: '644 edit' });
  }
});

describe("a host's list", () => {
  const line = (kind, path, target = '') => `${kind}\t4755\t0\t-\t${path}\t${target}\n`;
  const inNode = (entries) => checkedEntries({ kind: 'glob', entries: parseEntries(entries) }, {});
  const inShell = (entries) =>
    spawnSync('awk', ['-f', join(ROOT, 'templates/sh/files/checked-entries.awk')], { input: `glob\n${entries}` });

  test('loses its setuid bits', () => {
    const entries = line('folder', './a') + line('file', './a/b');
    expect(inNode(entries).map(({ mode }) => mode)).toEqual([0o755, 0o755]);
    expect(String(inShell(entries).stdout)).toBe(entries.replaceAll('4755', '0755'));
  });

  test.each([
    ['goes up', line('folder', './..') + line('file', './../a')],
    ['passes through a link', line('link', './a', '/etc') + line('file', './a/b')],
    ['skips a folder', line('file', './a/b')],
    ['has an empty name', line('file', './/a')],
    ['replaces the destination', line('link', '.', '/etc')],
  ])('is refused by both targets if it %s', (_, entries) => {
    expect(() => inNode(entries)).toThrow('it would land outside the destination');
    expect(inShell(entries).status).toBe(1);
  });

  test('cannot spell a dot with an escape', () => {
    expect(inShell(line('folder', './\\056\\056')).status).toBe(1);
  });
});
