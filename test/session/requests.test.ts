import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import load from '#host/session/load.sh';
import main from '#host/session/main.sh';
import { LOOP } from '../../src/runtime/hosts/bootstrap.ts';
import { call } from '../../src/runtime/hosts/shell/encode.ts';
import { jobRequest } from '../../src/runtime/hosts/shell/request.ts';
import { project } from '../support/project.ts';
import { run, session, withoutBash } from './support.ts';

const LIBRARY = { name: 'the library', code: 'greet() { echo "hello $1"; }' };
const GREET = { name: 'the-library', code: 'greet "$who"; cat' };

test.each(['bash', 'dash', 'busybox'])('%s runs stored scripts as one, again and again', async (kind) => {
  const { local } = session({ env: kind === 'bash' ? {} : { PATH: withoutBash(kind) } }).machines;
  for (const who of ['a', "é'\n"]) {
    const fields = { values: { who }, stdin: Buffer.from('in') };
    expect((await run(local, { scripts: [LIBRARY, GREET] }, fields)).stdout).toBe(`hello ${who}\nin`);
    for (let count = 0; count < 4; count++) await run(local, 'id');
  }
  expect((await run(local, 'greet you')).exitCode).toBe(127);
  // A shell that has left a process behind is replaced, and the next one needs the scripts too.
  await run(local, 'sleep 2 &');
  expect((await run(local, { scripts: [LIBRARY, GREET] }, { values: { who: 'b' } })).stdout).toBe('hello b\n');
});

test('a stored script is sent once', () => {
  const stored = new Set();
  const request = () => jobRequest({ program: { scripts: [LIBRARY] } }, 'none', stored).toString();
  expect(request()).toContain(LIBRARY.code);
  expect(request()).not.toContain(LIBRARY.code);
});

test("a user's code runs outside any function, with its own line numbers", async () => {
  const { local } = session().machines;
  const code = 'echo "[${FUNCNAME-}] $# $LINENO"\nno-such-program';
  for (const fields of [{}, { stdin: Buffer.from('in') }, { values: { v: 'two\nlines' }, cwd: '.' }]) {
    expect(await run(local, code, fields)).toMatchObject({
      stdout: '[] 0 1\n',
      stderr: 'scc: line 2: no-such-program: command not found\n',
    });
  }
});

test("a job finds nothing of an earlier job's values, env or input", async () => {
  const { local } = session().machines;
  const look = async () => (await run(local, 'set; env')).stdout;
  for (const secret of ['hidden', 'hidden é', 'hidden\nline', 'hidden'.repeat(500)]) {
    const fields = { values: { __scc_1: secret }, env: { A: secret } };
    for (const code of ['echo "${__scc_1}"', 'basename "${__scc_1}"', 'true; true']) {
      await run(local, code, fields);
      expect(await look()).not.toContain('hidden');
    }
    await run(local, 'cat', { stdin: Buffer.from(secret) });
    expect(await look()).not.toContain('hidden');
  }
});

/** Gives a new session these bytes, ends its input, and names the files that it made. */
async function filesMadeBy(requests) {
  const { scratch } = project();
  const shell = spawn('sh', ['-c', LOOP], { cwd: scratch, detached: true });
  shell.stdin.on('error', () => {}).write(`${call(load, 'token', 'tag', 'pipes', 'bytes', '', 'dash')}${main}\n`);
  await once(shell.stdout, 'data');
  shell.stdin.end(requests);
  await once(shell, 'close');
  return readdirSync(scratch);
}

test('a request that is cut short never runs, and a line that is no request ends the session', async () => {
  const request = (code) => jobRequest({ program: { code } }, 'none');
  for (const whole of [
    request('touch made'),
    request('touch made\n: é'),
    request(`touch made\n: ${'x'.repeat(3000)}`),
  ]) {
    expect(await filesMadeBy(whole)).toEqual(['made']);
    for (const missing of [1, 12, 20]) expect(await filesMadeBy(whole.subarray(0, -missing))).toEqual([]);
    expect(await filesMadeBy(Buffer.concat([Buffer.from('touch stray\n'), whole]))).toEqual([]);
  }
});
