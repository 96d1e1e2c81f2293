import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listing } from '../operations/cases.ts';
import { staged, tolerated } from '../operations/staged.ts';
import { isRoot } from '../support/lab.ts';
import { RUNTIMES } from '../support/project.ts';

const write = (content, destination, fields) => ({ write: { content, destination, remote: true, ...fields } });

describe.each(RUNTIMES)('%s', (target) => {
  test('a check names and shows what the run then does, and each step builds on the last', async () => {
    const p = staged(
      'printf "a\\nb\\n" >old && ln -s old link && echo same >same && printf "\\000" >binary',
      [
        write('a\nc\n', 'old'),
        { edit: { path: 'link', line: 'd' } },
        write('e', './old', { append: true }),
        write('a\nc\nd\ne', 'link'),
        write('one\n', 'new/file'),
        { edit: { path: 'new/file', line: 'one' } },
        write('same\n', 'same', { mode: '0600' }),
        { sftp_copy: { source: 'text', destination: 'binary' } },
      ],
      { text: 'plain\n' },
    );
    const before = p.state();
    const checked = await p.run(target, ['--check']);
    expect(p.state()).toEqual(before);
    expect(checked).toMatchObject({
      code: 0,
      said: [
        'write old',
        'edit old',
        'append to ./old',
        'write new/file',
        'set the mode of same to 0600',
        'write binary',
      ],
      diffs: [
        '--- old\n+++ old\n@@ -1,2 +1,2 @@\n a\n-b\n+c',
        '--- old\n+++ old\n@@ -1,2 +1,3 @@\n a\n c\n+d',
        '--- ./old\n+++ ./old\n@@ -1,3 +1,4 @@\n a\n c\n d\n+e\n\\ No newline at end of file',
        '--- new/file\n+++ new/file\n@@ -0,0 +1 @@\n+one',
      ],
    });
    expect(await p.run(target, ['--diff'])).toMatchObject({ code: 0, said: checked.said, diffs: checked.diffs });
  });

  test('a diff shows neither the new secret nor the old one', async () => {
    const p = staged(
      'printf "user=a\\nkey=former-one\\nformer-two\\n" | tee one >two',
      [
        write('user=a\nkey={key}\n', 'one', { mode: '0644' }),
        { edit: { path: 'two', replace: 'former[^]*two', with: '{key}' } },
      ],
      {},
      { variables: { required: { key: { secret: true } } } },
    );
    const { diffs, stdout, stderr } = await p.run(target, ['--check'], {
      env: { SCC_VAR_key: 'hidden-one\nhidden-two' },
    });
    const hunk = '@@ -1,3 +1,2 @@\n user=a\n-(2 lines not shown)\n+key=***';
    expect(diffs).toEqual([`--- one\n+++ one\n${hunk}`, `--- two\n+++ two\n${hunk}`]);
    expect(stdout + stderr).not.toMatch(/hidden-|former-/);
  });

  test('`delete` removes what the source lacks, but not what is excluded or behind a link', async () => {
    const p = staged(
      `mkdir -p www/gone/deep www/logs mine && echo old >www/index && touch www/gone/deep/a 'www/odd\\ name' mine/keep &&
       touch www/logs/a.log www/logs/b && ln -s ../mine www/shared && ln -s ../mine www/stale`,
      [{ sftp_copy: { source: 'site', destination: 'www', delete: true, exclude: '*.log' } }],
      { 'site/index': 'new\n', 'site/css/a': 'a\n', 'site/shared/b': 'b\n' },
    );
    const before = p.state();
    const checked = await p.run(target, ['--check']);
    expect(p.state()).toEqual(before);
    expect(checked.said).toEqual([
      'copy the folder www/css',
      'write www/index',
      'write www/shared/b',
      ...['gone', 'logs/b', 'odd\\ name', 'stale'].map((name) => `remove www/${name}`),
    ]);
    expect(checked.diffs.slice(0, 2)).toEqual([
      '--- www/css/a\n+++ www/css/a\n@@ -0,0 +1 @@\n+a',
      '--- www/index\n+++ www/index\n@@ -1 +1 @@\n-old\n+new',
    ]);
    expect(await p.run(target)).toMatchObject({ code: 0, said: checked.said, diffs: [] });
    expect(
      p
        .state()
        .map((line) => line.split(' ')[0])
        .join(' '),
    ).toBe('mine/ mine/b mine/keep www/ www/css/ www/css/a www/index www/logs/ www/logs/a.log www/shared');
    expect((await p.run(target)).said).toEqual([]);
  });

  test('`delete` refuses what would empty a folder by mistake', async () => {
    const copy = (source, destination, fields) =>
      tolerated({ sftp_copy: { source, destination, delete: true, ...fields } });
    const steps = [copy('site', 'www', { exclude: '*' }), copy('site/*', 'www'), copy('site/.', '~')];
    const p = staged('mkdir www && touch www/mine', steps, { 'site/a': 'a' });
    const before = p.state();
    expect((await p.run(target)).errors).toEqual([
      'site is empty, so `delete` would remove everything',
      '`delete` needs a folder, and site/* is not one',
      expect.stringContaining("never empties / or a folder that is or holds the login user's home"),
    ]);
    expect([p.state(), listing(p.home).filter((line) => line.startsWith('a '))]).toEqual([before, []]);
  });

  test('a failed validation keeps the old file, and says what the command said', async () => {
    const validate = '! grep -H {word} "$1"';
    const p = staged(
      'echo old >conf && mkdir www && echo old >www/a',
      [
        write('it is bad\n', 'conf', { validate }),
        write('is bad\n', 'conf', { validate: 'test "$(wc -l <"$1")" = 1', append: true }),
        { sftp_copy: { source: 'site/b', destination: 'conf', validate } },
        { sftp_copy: { source: 'site', destination: 'www', validate } },
        { edit: { path: 'conf', line: 'it is bad', validate } },
      ].map(tolerated),
      { 'site/a': 'good\n', 'site/b': 'it is bad\n' },
      { variables: { required: { word: {} } } },
    );
    const before = p.state();
    const { errors } = await p.run(target, [], { env: { SCC_VAR_word: 'is bad' } });
    expect(errors.map((error) => error.replace(/.*?: `validate` ended with exit code 1/, ''))).toEqual([
      ': conf:it is bad',
      '',
      ': conf:it is bad',
      ': b:it is bad',
      ': conf:it is bad',
    ]);
    expect(p.state()).toEqual(before);
  });

  test('an edit fails if the file changes between the look and the write', async () => {
    const p = staged('echo a >conf', [
      { edit: { path: 'conf', line: 'b', validate: 'test -s "$1" && echo theirs >>conf' } },
    ]);
    expect(await p.run(target)).toMatchObject({
      code: 1,
      errors: ['cannot edit conf: someone else has changed it meanwhile'],
    });
    expect(p.state()).toEqual(['conf 644 "a\\ntheirs\\n"']);
  });

  test.skipIf(!isRoot)('a check foresees a closed folder, unless an earlier change may open it', async () => {
    const p = staged('mkdir closed', [
      tolerated(write('a\n', 'closed/a', { sudo: 'daemon' })),
      { file: { path: 'closed', owner: 'daemon' } },
      write('a\n', 'closed/a', { sudo: 'daemon' }),
    ]);
    expect(await p.run(target, ['--check'])).toMatchObject({
      code: 0,
      errors: [expect.stringMatching(/^cannot write closed\/a.*: Permission denied$/)],
      said: ['give closed to daemon', 'write closed/a', expect.stringContaining('depends on an earlier change')],
    });
  });

  test('a secret is made once, is unknown to a check, and never shows', async () => {
    const p = staged(':', [
      { secret: { path: 'keys/db', length: 40 }, capture: 'key' },
      write('password={key}', 'conf', { mode: '0600' }),
      { print: 'it is {key}' },
    ]);
    expect((await p.run(target, ['--check'])).said[0]).toBe('make the secret keys/db');
    expect(p.state()).toEqual([]);
    const first = await p.run(target, ['--diff']);
    const key = readFileSync(join(p.scratch, 'keys/db'), 'utf8');
    expect(key).toMatch(/^[A-Za-z0-9]{40}$/);
    expect(p.state()).toEqual([`conf 600 "password=${key}"`, expect.stringMatching(/^keys\//), `keys/db 600 "${key}"`]);
    const second = await p.run(target);
    expect(second).toMatchObject({ code: 0, said: [], stdout: expect.stringContaining('it is ***') });
    expect(first.stdout + first.stderr + second.stdout + second.stderr).not.toContain(key);
  });
});
