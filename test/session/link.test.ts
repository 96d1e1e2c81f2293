import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { HostError, OutcomeUnknown } from '../../src/values/errors.ts';
import { isRoot, lab, startProxy, until } from '../support/lab.ts';
import { isRunning, run, session, start } from './support.ts';

function hostOn(server, target = {}, trusted = server) {
  const opened = session({ knownHosts: trusted.knownHosts });
  return { ...opened, machine: opened.machines.get(server.target({ port: trusted.port, ...target })) };
}

async function behindProxy(target) {
  const server = await lab();
  const proxy = await startProxy(server);
  return { ...hostOn(server, target, proxy), proxy };
}

describe.each(['ssh2', 'openssh'])('a link of %s', (transport) => {
  test('that drops leaves the outcome unknown and the step running, and is made again', async () => {
    const { machine, proxy, scratch } = await behindProxy({ transport });
    const code = `echo started; until [ -e ${scratch}/go ]; do sleep 0.05; done; echo a; sleep 0.1; seq 200000 && seq 200000 >&2 && echo ran >>${scratch}/end`;
    const step = start(machine, code);
    await step.sees('started');
    // This leaves an idle shell, which is lost too.
    await run(machine, 'true');
    proxy.cut();
    await expect(step.done).rejects.toThrow(OutcomeUnknown);
    expect((await run(machine, `touch ${scratch}/go`)).exitCode).toBe(0);
    await until(() => existsSync(`${scratch}/end`));
  });

  test('carries a large input bare, and what a job leaves of it is never run', async () => {
    const { machine, scratch } = hostOn(await lab(), { transport });
    const stdin = Buffer.from(`: >${scratch}/ran\n`.repeat(200_000));
    const fields = { stdin, stdinIsLarge: true };
    expect((await run(machine, 'wc -c; :', fields)).stdout).toBe(`${stdin.length}\n`);
    expect((await run(machine, 'read -r line; exit 3', fields)).exitCode).toBe(3);
    await expect(run(machine, 'cat', { ...fields, cwd: '/no/such' })).rejects.toThrow('does not exist');
    expect((await run(machine, `sleep 0.1; ls ${scratch}`)).stdout).toBe('');
  });

  test('that drops in the middle of stdin stops the step', async () => {
    const { machine, proxy, scratch } = await behindProxy({ transport });
    await run(machine, 'true');
    proxy.cutAfter(3_000_000);
    const code = `trap ': >${scratch}/stopped; exit' TERM; cat >/dev/null; : >${scratch}/whole`;
    await expect(run(machine, code, { stdin: Buffer.alloc(9_000_000) })).rejects.toThrow(OutcomeUnknown);
    await until(() => readdirSync(scratch).length > 0);
    expect(readdirSync(scratch)).toEqual(['stopped']);
  });

  test('with few sessions runs many steps at once, and can still stop them', async () => {
    const server = await (await lab()).sshd({ config: ['MaxSessions 2'] });
    const { machine, logs } = hostOn(server, { transport });
    const results = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => run(machine, `sleep 0.1; echo ${n}`)));
    expect(results.map(({ stdout }) => stdout).join('')).toBe('1\n2\n3\n4\n5\n6\n');

    const steps = [1, 2].map(() => start(machine, 'sleep 30 & echo $! started; wait'));
    const pids = await Promise.all(steps.map(async (step) => Number.parseInt(await step.sees('started'), 10)));
    for (const step of steps) step.abort();
    await Promise.allSettled(steps.map(({ done }) => done));
    expect({ running: pids.filter(isRunning), logs }).toEqual({ running: [], logs: [] });
  });
});

test('a stop that cannot be confirmed says so, and abandoning ends the wait', async () => {
  const { machine, proxy, logs, abandon } = await behindProxy();
  const step = start(machine, 'echo started; sleep 5');
  await step.sees('started');
  proxy.stall();
  step.abort();
  abandon.abort();
  await expect(step.done).rejects.toThrow('stopped by the test');
  expect(logs).toEqual(['could not confirm that the step has stopped on lab: it may still be running']);
  proxy.cut();
});

test('a step that ignores TERM and its stdin is killed', async () => {
  const { machines, logs } = session();
  const step = start(machines.local, 'trap "" TERM; sleep 30 & echo $! started; wait', { stdin: Buffer.alloc(9e6) });
  const pid = Number.parseInt(await step.sees('started'), 10);
  step.abort();
  await expect(step.done).rejects.toThrow('stopped by the test');
  expect({ isRunning: isRunning(pid), logs }).toEqual({ isRunning: false, logs: [] });
});

test('a large input that was taken whole has succeeded, however late its last output is', async () => {
  const { local } = session().machines;
  const relays = (await run(local, `sh -c 'pgrep -x -P $PPID tee'`)).stdout.replaceAll('\n', ' ');
  const code = `cat; kill -STOP ${relays}; setsid sh -c 'sleep 0.5; kill -CONT ${relays}' >/dev/null 2>&1 &`;
  const result = await run(local, code, { stdin: Buffer.from('large'), stdinIsLarge: true });
  expect(result).toMatchObject({ exitCode: 0, stdout: 'large', stderr: '' });
});

test("bash's complaint about the locale is no step's output", async () => {
  const { machines } = session({ env: { LC_ALL: 'xx_YY.UTF-8' } });
  expect((await run(machines.local, 'id | cat')).stderr).toBe('');
});

test('a slow reader holds the step back', async () => {
  const { machines, scratch } = session();
  let size = 0;
  let resume = () => {};
  const resumed = new Promise((resolve) => (resume = resolve));
  const onOutput = (_, data) => {
    size += data.length;
    return resumed;
  };
  const done = run(machines.local, `head -c 30000000 /dev/zero; : >${scratch}/end`, { onOutput });
  await until(() => size > 0);
  await run(machines.local, 'sleep 0.3');
  expect([size < 1e6, existsSync(`${scratch}/end`)]).toEqual([true, false]);
  resume();
  await done;
  expect(size).toBe(30_000_000);
});

test('output that a step sends through `tee` is its own', async () => {
  const { machines, scratch } = session();
  expect((await run(machines.local, `exec > >(tee ${scratch}/log); echo last`)).stdout).toBe('last\n');
});

test('a host that refused early is tried again on first use', async () => {
  const main = await lab();
  const { scratch } = session();
  const server = await main.sshd({ config: [`AuthorizedKeysFile ${scratch}/keys`] });
  const { machines } = session({ knownHosts: server.knownHosts });
  machines.warm(server.target());
  await expect(run(machines.get(server.target()), 'true')).rejects.toThrow(HostError);
  writeFileSync(`${scratch}/keys`, readFileSync(`${main.key}.pub`));
  expect((await run(machines.get(server.target()), 'echo in')).stdout).toBe('in\n');
});

describe.skipIf(!isRoot)('a login', () => {
  const chatty = 'echo hello; printf unfinished; echo oh >/dev/stderr\n';
  test.each([
    ['/bin/bash', { '.bashrc': chatty }],
    ['/usr/bin/fish', { '.config/fish/config.fish': chatty }],
    ['/usr/bin/tcsh', { '.tcshrc': chatty }],
    ['/usr/bin/zsh', { '.zshenv': chatty }],
  ])('with %s and a chatty rc file gives exact output', async (shell, files) => {
    const server = await lab();
    const { name } = server.account({ shell, files, sudoers: ['%u ALL=(ALL) ALL'] });
    const { machine } = hostOn(server, { username: name });
    for (const sudo of [undefined, 'root']) {
      const result = await run(machine, '[[ $v ]] && printf %s "$v"', { values: { v: "a!b'\n" }, sudo });
      expect(result).toMatchObject({ stdout: "a!b'\n", stderr: '' });
    }
  });

  test('without a shell is explained', async () => {
    const server = await lab();
    const { machine } = hostOn(server, { username: server.account({ shell: '/usr/sbin/nologin' }).name });
    await expect(run(machine, 'true')).rejects.toThrow(/no shell could be started on lab.*not available/);
  });

  test('into a container, where all shells seem to share a process group, stops only the step that is meant', async () => {
    const box = spawn('unshare', ['-pf', '--mount-proc', '--kill-child', 'sh', '-c', 'echo; exec sleep 600']);
    onTestFinished(() => void box.kill('SIGKILL'));
    await once(box.stdout, 'data');
    const transport = ['nsenter', `--pid=/proc/${box.pid}/ns/pid_for_children`, `--mount=/proc/${box.pid}/ns/mnt`];
    const { machines, logs, scratch } = session();
    const machine = machines.get({ name: 'box', address: 'box', sudo: true, tty: false, transport });
    const code = `echo started; until [ -e ${scratch}/go ]; do sleep 0.05; done`;
    const [stopped, spared] = [1, 2].map(() => start(machine, code, { sudo: 'root' }));
    await Promise.all([stopped.sees('started'), spared.sees('started')]);
    stopped.abort();
    await expect(stopped.done).rejects.toThrow('stopped by the test');
    writeFileSync(`${scratch}/go`, '');
    expect([(await spared.done).exitCode, logs]).toEqual([0, []]);
  });

  test('to a host without /proc runs steps, and keeps a background job from later ones', async () => {
    const transport = ['unshare', '-m', 'sh', '-c', 'mount -t tmpfs none /proc && exec "$0"'];
    const machine = session().machines.get({ name: 'box', address: 'box', sudo: true, tty: false, transport });
    for (const code of ['echo a', 'echo a | cat', '(sleep 0.3; echo late) & echo a', 'sleep 0.6; echo a']) {
      expect(await run(machine, code)).toMatchObject({ exitCode: 0, stdout: 'a\n', stderr: '' });
    }
  });

  test.each(['ro', 'noexec'])('whose every temporary folder is %s still runs scripts', async (option) => {
    const mounts = `for d in /tmp /var/tmp /dev/shm; do mount -t tmpfs -o ${option} none $d || exit; done`;
    const command = ['unshare', '-m', 'sh', '-c', `${mounts}; HOME=/tmp; cd /; exec "$0"`];
    const { machines } = session();
    const machine = machines.get({ name: 'box', address: 'box', sudo: true, tty: false, transport: command });
    const script = Buffer.from('#!/bin/sh\ncat\necho ran\n');
    expect((await run(machine, script, { stdin: Buffer.from('in ') })).stdout).toBe('in ran\n');
    expect((await run(machine, 'ls -A /tmp')).stdout).toBe('');
    await expect(run(machine, readFileSync('/bin/true'))).rejects.toThrow('no temporary folder that lets programs run');
  });
});
