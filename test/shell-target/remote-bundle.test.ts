import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { treeOf } from '../transfer/support.ts';

async function built(files = {}) {
  const p = project({ 's.yaml': 'embed: [note]\nsteps: [{ local: echo ran }]', note: 'a note', ...files });
  const [, file] = await p.command('sh');
  const bytes = readFileSync(file);
  const runCopy = (shell, content, ...args) => {
    writeFileSync(p.path('copy.sh'), content);
    const [program, ...options] = shell.split(' ');
    const { status, stdout, stderr } = spawnSync(program, [...options, p.path('copy.sh'), ...args], {
      encoding: 'utf8',
    });
    return { code: status, stdout, stderr };
  };
  return { ...p, file, bytes, runCopy };
}

test.each(['dash', 'bash', 'busybox sh'])('under %s a cut, edited or converted script runs nothing', async (shell) => {
  const { bytes, runCopy } = await built();
  const checkEnd = bytes.indexOf('}; } #');
  const cuts = [11, 12, 30, 130, checkEnd >> 1, checkEnd, checkEnd + 1, checkEnd + 4, bytes.length >> 1];
  for (const length of [...cuts, bytes.indexOf('\n#= manifest'), bytes.length - 1])
    expect(runCopy(shell, bytes.subarray(0, length)), `${length}`).toMatchObject({ code: 2, stdout: '' });
  const damaged = (text) => ({ code: 2, stdout: '', stderr: expect.stringContaining(text) });
  const text = bytes.toString();
  expect(runCopy(shell, text.slice(0, -100))).toMatchObject(damaged('shorter than when it was built'));
  expect(runCopy(shell, text.replace('echo ran', 'echo RAN'))).toMatchObject(damaged('has been changed'));
  expect(runCopy(shell, text.replace('the length', 'the LENGTH'))).toMatchObject(damaged('has been changed'));
  expect(runCopy(shell, text.replaceAll('\n', '\r\n'))).toMatchObject(damaged('converted to CRLF'));
  expect(runCopy(shell, text, '--verify')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^ok: .* 1 embedded file\n$/),
  });
  expect(JSON.parse(runCopy(shell, text, '--manifest').stdout)).toMatchObject({
    target: 'sh',
    files: [{ path: 'note' }],
  });
});

test('scc inspect rebuilds it, and reports an edit', async () => {
  const { scc, file, bytes } = await built({ note: randomBytes(300_000) });
  expect(await scc(['inspect', file])).toMatchObject({ code: 0, stdout: expect.stringContaining('echo ran') });
  writeFileSync(file, bytes.toString().replace('echo ran', 'echo RAN'));
  const { code, stdout, stderr } = await scc(['inspect', file]);
  expect([code, stdout + stderr]).toEqual([2, expect.stringContaining('has been changed')]);
});

test('embedded files, folders, links and globs are uploaded and extracted as they were', async () => {
  const copy = (source, name) => `{ sftp_copy: { source: "${source}", destination: "{env:SCRATCH}/${name}" } }`;
  const steps = [
    copy('site', 'site'),
    copy('site/current', 'current'),
    copy('site/*/b*', 'some'),
    copy('site/v1/big', 'big'),
  ];
  const p = project({
    's.yaml': `server: { host: h }\nsteps: [${steps}]`,
    'site/v1/big': randomBytes(70_001),
    'site-x': '',
  });
  execFileSync('sh', ['-c', 'cd site; ln -s v1 current; mkdir -m 750 empty; echo a > "v1/it\'s é"; chmod 700 v1/big'], {
    cwd: p.dir,
  });
  const [command, site] = [await p.command('sh'), treeOf(p.path('site'))];
  const v1 = treeOf(p.path('site/v1'));
  rmSync(p.path('site'), { recursive: true });
  const run = await p.spawn([...command, '--local']).done;
  expect(run.code, run.stderr).toBe(0);
  expect([treeOf(join(p.scratch, 'site')), treeOf(join(p.scratch, 'current'))]).toEqual([site, v1]);
  expect(treeOf(p.scratch)).toMatchObject({ big: v1.big, 'some/v1/big': v1.big, 'some/current/big': v1.big });
  expect((await p.spawn([...command, '--extract', 'out']).done).code).toBe(0);
  expect(treeOf(p.path('out'))).toMatchObject({
    'site/empty/': '750',
    'site/v1/big': v1.big,
    'site/current/big': v1.big,
  });
});
