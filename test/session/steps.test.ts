import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isRoot, lab, until } from '../support/lab.ts';
import { isRunning, run, session, start, withoutBash } from './support.ts';

const local = (env) => {
  const opened = session({ env });
  return { ...opened, machine: opened.machines.local, fields: {} };
};

async function remote(choose, target = {}, fields = {}) {
  const main = await lab();
  const server = await choose(main);
  const opened = session({ knownHosts: server.knownHosts });
  return { ...opened, machine: opened.machines.get(server.target(target)), fields };
}

const PLACES = {
  bash: () => local(),
  dash: () => local({ PATH: withoutBash('dash') }),
  BusyBox: () => local({ PATH: withoutBash('busybox') }),
  OpenSSH: () => remote((main) => main),
  ...(isRoot && {
    'OpenSSH and sudo': () => remote((main) => main, {}, { sudo: 'root' }),
    'a terminal and sudo': () => remote((main) => main, { tty: true }, { sudo: 'root' }),
    Dropbear: () => remote((main) => main.dropbear()),
  }),
};

const AWKWARD = `-n it's "$2" \`id\` $(id) \\ \\n %s * ~ é 😀 \x01\x7f\x1e\r\n\ttwo \n`;

describe.each(Object.keys(PLACES))('steps with %s', (name) => {
  async function place() {
    const { machine, fields, ...rest } = await PLACES[name]();
    return {
      ...rest,
      run: (program, more) => run(machine, program, { ...fields, ...more }),
      start: (program, more) => start(machine, program, { ...fields, ...more }),
    };
  }

  test('streams are exact, apart and live, and values arrive unchanged', async () => {
    const { run, start, scratch } = await place();
    const binary = await run(`printf 'a\\000\\377\\r\\n\\036'; printf 'no newline' >/dev/stderr; exit 255`);
    expect(binary).toMatchObject({ exitCode: 255, stderr: 'no newline' });
    expect(binary.bytes).toEqual(Buffer.from('a\0\xff\r\n\x1e', 'latin1'));

    for (const value of [AWKWARD, AWKWARD.repeat(3000)]) {
      const shown = await run('printf %s "$v"', { values: { v: value } });
      expect(shown.stdout === value).toBe(true);
    }
    const env = { A: AWKWARD, UID: '77', 'a.b': 'c', HOME: undefined };
    expect((await run('printf %s "$A|$UID|${HOME-none}"', { env })).stdout).toBe(`${AWKWARD}|77|none`);
    expect((await run(['env'], { env: { GROUPS: 'a,b' } })).stdout).toContain('GROUPS=a,b\n');
    expect((await run(['env'], { env })).stdout).toContain('a.b=c\n');
    expect((await run(['sh', '-c', 'printf %s "$0"', AWKWARD])).stdout).toBe(AWKWARD);

    const slow = start(`printf partial; until [ -e ${scratch}/go ]; do sleep 0.02; done`);
    await slow.sees('partial');
    await run(`touch ${scratch}/go`);
    expect((await slow.done).exitCode).toBe(0);
  });

  test('no step disturbs the next', async () => {
    const { run, scratch } = await place();
    const before = (await run('pwd; umask')).stdout;
    const steps = [
      ['cat; cd /; umask 077; export X=1; f() { :; }; set -x; trap "" TERM', 0],
      ['if then', 2],
      ['exec id', 0],
      ['exec >/dev/null 2>&1; exit 3', 3],
      ["cat <<'END'\n'unclosed\nEND", 0],
      ['kill -TERM $$; sleep 5', 143],
      ['kill -TERM 0; sleep 5', 143],
      ['set; export', 0],
    ];
    for (const [code, exitCode] of steps) expect([code, (await run(code)).exitCode]).toEqual([code, exitCode]);
    expect(await run('pwd; umask; printf %s "$X$1"')).toMatchObject({ stdout: before, stderr: '' });

    expect(await run({ code: 'false\necho reached', errexit: true })).toMatchObject({ exitCode: 1, stdout: '' });
    expect(await run('no-such-program', { env: { PATH: '/nowhere' } })).toMatchObject({
      exitCode: 127,
      path: '/nowhere',
    });
    expect((await run('no-such-program')).path).toContain('bin');
    expect((await run('pwd', { cwd: scratch })).stdout).toBe(`${scratch}\n`);
    await expect(run('echo ran', { cwd: 'no such' })).rejects.toThrow('the folder `no such` does not exist on');
  });

  test('stdin is exact at any size, and may be left unread', async () => {
    const { run } = await place();
    for (const size of [0, 300, 65536, 1_200_001]) {
      const stdin = randomBytes(size);
      expect((await run('cat', { stdin })).bytes.equals(stdin)).toBe(true);
    }
    async function* endless() {
      for (;;) yield Buffer.alloc(50_000, 'echo ran\n');
    }
    expect(await run('head -c 4; exit 7', { stdin: endless() })).toMatchObject({ exitCode: 7, stdout: 'echo' });
    expect((await run('echo next')).stdout).toBe('next\n');
  });

  test('input that fails never looks complete', async () => {
    const { run, scratch } = await place();
    async function* failing() {
      yield Buffer.alloc(300_000);
      await until(() => existsSync(`${scratch}/part`));
      throw new Error('the disk failed');
    }
    const code = `cat >${scratch}/part; : >${scratch}/whole`;
    await expect(run(code, { stdin: failing() })).rejects.toThrow('the disk failed');
    expect(readdirSync(scratch)).toEqual(['part']);
  });

  test('scripts and other interpreters run, and leave nothing', async () => {
    const { run } = await place();
    const script = Buffer.from('#!/usr/bin/awk -f\n{ print "awk:" $0 }\n');
    expect((await run(script, { stdin: Buffer.from('in\n') })).stdout).toBe('awk:in\n');
    const plain = await run(Buffer.from('cat; printf %s "$0"; exit 4'));
    expect(plain).toMatchObject({ exitCode: 4, stdout: expect.stringMatching(/^\/.*\/script$/) });
    expect(existsSync(plain.stdout.replace(/\/script$/, ''))).toBe(false);
    expect((await run({ code: 'print "perl\\n"', shell: '/usr/bin/perl -w' })).stdout).toBe('perl\n');
    const other = await run({ code: 'printf %s "$v"; cat', shell: 'sh' }, { values: { v: AWKWARD } });
    expect(other.stdout).toBe(AWKWARD);
    expect((await run(readFileSync('/bin/false'))).exitCode).toBe(1);
  });

  test('a step that is killed shows none of the code that started it', async () => {
    const { run } = await place();
    expect(await run('echo last >&2; kill -9 $$')).toMatchObject({ exitCode: 137, stderr: 'last\n' });
  });

  test('a background job is not credited to later steps, and outlives the run', async () => {
    const { run, machines, scratch } = await place();
    const waitFor = (file) => `until [ -e ${scratch}/${file} ] || [ ! -d ${scratch} ]; do sleep 0.05; done`;
    const talk = 'echo late; echo late >&2';
    const job = (id) =>
      `${waitFor('go')}; ${talk}; : >${scratch}/said${id}; ${waitFor('closed')}; ${talk}; sleep 0.1; ${talk}; : >${scratch}/lived${id}`;
    await run(`(${job(1)}) &`);
    await run(`setsid sh -c '${job(2)}' &`);
    await run(job(3), { detach: `${scratch}/log` });
    const later = await run(`: >${scratch}/go; ${waitFor('said1')}; ${waitFor('said2')}; echo mine`);
    expect(later).toMatchObject({ stdout: 'mine\n', stderr: '' });

    await machines.close();
    writeFileSync(`${scratch}/closed`, '');
    await until(() => [1, 2, 3].every((id) => existsSync(`${scratch}/lived${id}`)));
    expect(readFileSync(`${scratch}/log`, 'utf8')).toBe('late\n'.repeat(6));
  });

  test('stopping ends the whole tree, and spares an earlier background job', async () => {
    const { run, start, logs } = await place();
    const earlier = Number((await run('sleep 30 >/dev/null 2>&1 & echo $!')).stdout);
    const step = start(`
      trap 'echo tidied; exit' TERM
      sleep 30 & echo $!
      setsid sleep 30 & echo $!
      (sleep 30 >/dev/null 2>&1 & echo $!)
      (setsid sleep 30 & echo $!)
      echo started; wait`);
    const pids = (await step.sees('started')).match(/\d+/g);
    step.abort();
    await expect(step.done).rejects.toThrow('stopped by the test');
    expect({ running: pids.filter(isRunning), logs }).toEqual({ running: [], logs: [] });
    expect(step.text('stdout')).toContain('tidied');
    expect(await run(`kill ${earlier}`)).toMatchObject({ exitCode: 0 });
  });
});
