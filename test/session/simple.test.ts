import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jobRequest } from '../../src/runtime/hosts/shell/request.ts';
import { isRoot, lab, until } from '../support/lab.ts';
import { isRunning, run, session, start } from './support.ts';

test('only a command that every shell reads alike, and that changes none, is simple', () => {
  const isSimple = (code, fields) => jobRequest({ program: { code }, ...fields }, 'none').includes('run:simple');
  for (const code of ['id -u', `ls 'a*' "b $\{__scc_1}"`, './tool a=b', 'echo hi']) expect(isSimple(code)).toBe(true);
  const others = ['ls *', 'ls ~', 'ls $RANDOM', `ls "'$UID'"`, 'ls {a,b}', 'cd /', 'printf -v a b', 'ls > a', 'a=b'];
  expect(others.filter((code) => isSimple(code))).toEqual([]);
  const settings = [{ cwd: '/' }, { stdin: Buffer.of() }, { env: { 'a.b': '' } }, { values: { PATH: '/' } }];
  expect(settings.filter((fields) => isSimple('id', fields))).toEqual([]);
});

test('dash gives a program its env, and keeps none of it', async () => {
  const { local } = session({ env: { KEPT: 'old', GONE: 'here' } }).machines;
  const says = async (code, env) => (await run(local, code, { env })).stdout;
  const parent = `sh -c 'basename $(readlink /proc/$PPID/exe)'`;
  const before = await says('env');
  const env = { KEPT: 'new\né', FRESH: 'a', UID: '7', GONE: undefined };
  expect(await says('printenv KEPT FRESH UID GONE', env)).toBe('new\né\na\n7\n');
  expect(await says(parent, env)).toBe('dash\n');
  expect((await says('env')).split('\n').sort()).toEqual(before.split('\n').sort());
  // dash would end on this one.
  expect(await says('printenv OPTIND', { OPTIND: 'x' })).toBe(
    (await run(local, 'printenv OPTIND', { env: { OPTIND: 'x' }, cwd: '.' })).stdout,
  );
  expect((await run(local, 'id', { env: { PATH: '/nowhere' } })).exitCode).toBe(127);
});

test('a script finds the path that it was called by in $0', async () => {
  const { machines, dir } = session();
  writeFileSync(`${dir}/named`, '#!/bin/sh\necho "$0"\n', { mode: 0o755 });
  for (const fields of [{}, { cwd: '.' }])
    expect((await run(machines.local, './named', fields)).stdout).toBe('./named\n');
});

test('a shell that setsid starts gives its exit code', async () => {
  expect((await run(session().machines.local, { code: 'exit 3', shell: 'setsid sh' })).exitCode).toBe(3);
});

test('a `~` in PATH leads to the program that bash would start', async () => {
  const { machines, home } = session({ env: { PATH: `~/.:${process.env.PATH}` } });
  writeFileSync(`${home}/uname`, '#!/bin/sh\necho mine\n', { mode: 0o755 });
  expect((await run(machines.local, 'uname')).stdout).toBe('mine\n');
});

test('inherited names that are no shell variables reach every step, unless it takes them away', async () => {
  const { machines } = session({ env: { 'TF_VAR_a-b': 'c', 'BASH_FUNC_greet%%': '() { echo hi; }' } });
  const says = async (code, fields) => (await run(machines.local, code, fields)).stdout;
  for (let count = 0; count < 3; count++) expect(await says('printenv TF_VAR_a-b')).toBe('c\n');
  expect(await says('greet')).toBe('hi\n');
  expect(await says('printenv TF_VAR_a-b a.b', { env: { 'a.b': 'd', 'TF_VAR_a-b': undefined } })).toBe('d\n');
});

test('a program that is stopped gets TERM, and no HUP when its shell dies first', async () => {
  const { machines, dir } = session();
  const others = 'sleep 30 & '.repeat(20);
  writeFileSync(`${dir}/server`, `trap 'echo tidied; exit' TERM; echo started; sleep 30 & wait`);
  const step = start(machines.local, `${others}sh server; echo after`);
  await step.sees('started');
  step.abort();
  await expect(step.done).rejects.toThrow('stopped by the test');
  expect(step.text('stdout')).toBe('started\ntidied\n');
});

test.skipIf(!isRoot)('stopping a step leaves no su frozen that carries its shell', async () => {
  const server = await lab();
  const { machines } = session();
  const machine = machines.get(server.target({ transport: ['su', server.users.nopass, '-c'] }));
  const ancestors = `sh -c 'p=$$; while [ $p != ${process.pid} ]; do echo $p; p=$(($(ps -o ppid= $p))); done; echo all; exec sleep 60'`;
  for (const sudo of [undefined, 'root']) {
    const step = start(machine, ancestors, { sudo });
    const pids = (await step.sees('all')).match(/\d+/g);
    step.abort();
    await expect(step.done).rejects.toThrow('stopped by the test');
    await until(() => !pids.some(isRunning));
  }
});

const PLACES = { 'this machine': undefined, ...(isRoot && { sudo: {}, 'a terminal and sudo': { tty: true } }) };

describe.each(Object.entries(PLACES))('a series of simple commands with %s', (_, target) => {
  const PARENT = `sh -c 'basename $(readlink /proc/$PPID/exe)'`;

  async function place() {
    const server = target && (await lab());
    const { machines, ...rest } = session({ knownHosts: server?.knownHosts });
    const machine = server ? machines.get(server.target(target)) : machines.local;
    const fields = server && { sudo: 'root' };
    const here = (code, more) => run(machine, code, { ...fields, ...more });
    async function enterDash() {
      for (let count = 0; count < 2; count++) await here('id');
      expect((await here(PARENT)).stdout).toBe('dash\n');
    }
    return { ...rest, run: here, enterDash, start: (code) => start(machine, code, fields) };
  }

  test('gives what bash gives', async () => {
    const { run, enterDash, scratch } = await place();
    writeFileSync(`${scratch}/bare`, '[[ $BASH_VERSION ]] && echo bash\n', { mode: 0o755 });
    const value = `-n it's "$2" \`id\` \\n *`;
    const steps = [
      [
        `sh -c 'printf %s "$0$A"; echo wrong >&2; exit 3' "$\{__scc_1}"`,
        { values: { __scc_1: value }, env: { A: value } },
      ],
      ['printenv A'],
      ['cat'],
      ['ls /proc/self/fd'],
      ['grep SigIgn /proc/self/status'],
      ['no-such-program'],
      [`${scratch}/bare`],
      [scratch],
      [`sh -c 'trap "" TERM; kill 0; exit 4'`],
      ['echo -e "a" "${__scc_1}"', { values: { __scc_1: value } }],
      ['false'],
    ];
    for (const [code, fields] of steps) {
      const inBash = await run(code, { ...fields, cwd: '.' });
      await enterDash();
      expect(await run(code, fields), code).toEqual(inBash);
    }
  });

  test('is not affected by a program that leaves its output non-blocking', async () => {
    const { run } = await place();
    for (const fields of [{}, { cwd: '.' }, {}, {}, {}]) {
      await run('dd oflag=nonblock count=0', fields);
      expect((await run('grep flags /proc/self/fdinfo/1', fields)).stdout).toMatch(/[0-3]001\n$/);
    }
  });

  test('gives the exit code of a program that setsid starts', async () => {
    const { run } = await place();
    // On a terminal, sudo itself makes a listed program lead a group.
    for (const code of ['env setsid false', 'exec setsid false', target?.tty ? 'setsid false' : ['setsid', 'false']]) {
      expect([(await run(code)).exitCode, (await run(code, { cwd: '.' })).exitCode], `${code}`).toEqual([1, 1]);
    }
  });

  test('gives what bash gives in a new shell too, and dash runs no `echo` that it would read in its own way', async () => {
    const { run, enterDash, scratch } = await place();
    writeFileSync(`${scratch}/bare`, '[[ $BASH_VERSION ]] && echo bash\n', { mode: 0o755 });
    const steps = [
      'ls /proc/self/fd',
      'grep SigIgn /proc/self/status',
      'no-such-program',
      `${scratch}/bare`,
      'echo a-b',
    ];
    const results = [];
    for (const code of [...steps, `echo 'a\\nb'`]) results.push([code, await run(code)]);
    await enterDash();
    results.push(['echo -e a', await run('echo -e a')]);
    for (const [code, result] of results) expect(result, code).toEqual(await run(code, { cwd: '.' }));
  });

  test.each([
    ['first', 'id'],
    ['after shell code', 'id | cat'],
  ])('that comes %s can be stopped, and spares earlier jobs, whose output is dropped', async (_, opening) => {
    const { run, start, logs, scratch, ...rest } = await place();
    const enterDash = () => run(opening).then(rest.enterDash);
    await enterDash();
    const wait = (name) => `while [ -d ${scratch} -a ! -e ${scratch}/${name} ]; do sleep 0.02; done`;
    const job = Number((await run(`sh -c '(${wait('go')}; echo late; ${wait('end')}) & echo $!'`)).stdout);
    await enterDash();
    const orphan = '(sleep 60 >/dev/null 2>&1 & echo $!)';
    const step = start(`sh -c 'touch ${scratch}/go; sleep 0.1; ${orphan}; echo $$ started; exec sleep 60'`);
    const pids = (await step.sees('started')).match(/\d+/g);
    step.abort();
    await expect(step.done).rejects.toThrow('stopped by the test');
    expect(step.text('stdout')).toBe(`${pids.join('\n')} started\n`);
    expect([pids.filter(isRunning), isRunning(job), logs]).toEqual([[], true, []]);
    await run(`touch ${scratch}/end`);
    await until(() => !isRunning(job));
  });
});
