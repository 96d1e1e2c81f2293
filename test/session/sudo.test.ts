import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { HostError } from '../../src/values/errors.ts';
import { isRoot, lab, until } from '../support/lab.ts';
import { isRunning, run, session, start, withoutBash } from './support.ts';

const ROOT = { sudo: 'root' };

async function host(fields = {}, services = {}) {
  const server = await lab();
  const opened = session({ knownHosts: server.knownHosts, ...services });
  return { ...opened, server, machine: opened.machines.get(server.target(fields)) };
}

/** An account whose sudo writes a log that the test can read. */
async function logged(...sudoers) {
  const { scratch } = session();
  const account = (await lab()).account({ sudoers: [`Defaults:%u logfile=${scratch}/log, loglinelen=0`, ...sudoers] });
  return { username: account.name, home: account.home, log: () => readFileSync(`${scratch}/log`, 'utf8') };
}

describe.skipIf(!isRoot)('sudo', () => {
  test('is entered once, whatever it prints, and sees no value', async () => {
    const odd = 'Defaults:%u lecture=always, passprompt="Mot de passe : ", use_pty';
    const { username, home, log } = await logged(odd, '%u ALL=(ALL) ALL');
    const { machine, server } = await host({ username });
    const fields = { ...ROOT, values: { v: 'val-7f3' }, env: { E: 'env-7f3' }, cwd: '~/.ssh' };
    const first = await run(machine, 'id -un; pwd; cat; echo "$v $E"; ps -eww -o args | grep -c "[-]7f3"', fields);
    expect(first).toMatchObject({ stdout: `root\n${home}/.ssh\nval-7f3 env-7f3\n0\n`, stderr: '' });
    await run(machine, 'true', ROOT);
    expect(log().match(/COMMAND=/g)).toHaveLength(1);
    expect(log()).not.toContain('-7f3');

    const other = await run(machine, 'id -un; cat >/dev/stderr', {
      sudo: server.users.plain,
      stdin: Buffer.alloc(9000, 'x'),
    });
    expect(other).toMatchObject({ stdout: `${server.users.plain}\n`, stderr: 'x'.repeat(9000) });
  });

  test('a password goes only to a sudo that asks', async () => {
    const { machine } = await host({ username: (await lab()).users.nopass, sudoPassword: 'echo leaked' });
    expect(await run(machine, 'cat; id -u', ROOT)).toMatchObject({ stdout: '0\n', stderr: '' });
    expect(await run(machine, ['sh', '-c', 'id -u; cat'], ROOT)).toMatchObject({ stdout: '0\n', stderr: '' });
  });

  test('a wrong password is tried once, however many steps want it', async () => {
    const { username, log } = await logged('%u ALL=(ALL) ALL');
    const { machine } = await host({ username, sudoPassword: 'wrong' });
    const fail = () => run(machine, 'true', ROOT).catch((error) => error);
    for (const error of [...(await Promise.all([fail(), fail(), fail()])), await fail()]) {
      expect(error.message).toBe('sudo on lab refused the password');
      expect(error).not.toBeInstanceOf(HostError);
    }
    await expect.poll(() => log().match(/\d+ incorrect/g), { timeout: 20_000 }).toEqual(['1 incorrect']);
  });

  test('the password comes from the file, the environment, the login, or one question for all hosts', async () => {
    const { password, target } = await lab();
    const none = { sudoPassword: undefined };
    const works = async ({ machine }) => expect((await run(machine, 'id -u', ROOT)).stdout).toBe('0\n');
    await works(await host({ ...none, password: 'other' }, { env: { SCC_SUDO_PASSWORD: password } }));
    await works(await host({ ...none, password }));
    await expect(run((await host(none)).machine, 'true', ROOT)).rejects.toThrow('asks for a password, and none was');

    const [questions, secrets] = [[], []];
    const ask = async ({ text }) => questions.push(text) && password;
    const { machines } = await host({}, { ask, addSecret: (secret) => secrets.push(secret) });
    await Promise.all(['a', 'b'].map((name) => works({ machine: machines.get(target({ ...none, name })) })));
    expect(questions).toHaveLength(1);
    expect(secrets).toContain(password);
  });

  test.each([['id -u'], [['id', '-u']]])(
    'a mistyped password is asked for again, once for all hosts: %j',
    async (program) => {
      const { password, target } = await lab();
      const answers = ['mistyped', password];
      const { machines } = await host({}, { ask: async () => answers.shift() });
      const onBoth = ['a', 'b'].map((name) =>
        run(machines.get(target({ sudoPassword: undefined, name })), program, ROOT),
      );
      expect([(await Promise.all(onBoth)).map(({ stdout }) => stdout), answers]).toEqual([['0\n', '0\n'], []]);
    },
  );

  test('a host is given three typed passwords at most', async () => {
    let asked = 0;
    const { username } = await logged('%u ALL=(ALL) ALL');
    const { machine } = await host({ username, sudoPassword: undefined }, { ask: async () => `wrong ${++asked}` });
    for (const _ of [1, 2])
      await expect(run(machine, 'true', ROOT)).rejects.toThrow('sudo on lab refused the password');
    expect(asked).toBe(3);
  });

  test('requiretty names `tty = true`, which works', async () => {
    const { username } = await logged('Defaults:%u requiretty, use_pty', '%u ALL=(ALL) ALL');
    const refused = await run((await host({ username })).machine, 'true', ROOT).catch((error) => error);
    expect(refused.help).toContain('tty = true');
    const { machine } = await host({ username, tty: true });
    for (const program of ['id -u; echo e >&2', ['sh', '-c', 'id -u; cat; echo e >&2']]) {
      expect(await run(machine, program, ROOT)).toMatchObject({ stdout: '0\n', stderr: 'e\n' });
    }
  });

  test('a rule for one program is enough for the list form', async () => {
    const rules = ['%u ALL=(root) NOPASSWD: /usr/bin/id, PASSWD: /usr/bin/cat, SETENV: /usr/bin/printenv'];
    const { username, log } = await logged(...rules);
    const { machine } = await host({ username });
    expect(await run(machine, ['id', '-u'], ROOT)).toMatchObject({ stdout: '0\n', stderr: '' });
    expect(await run(machine, ['cat'], ROOT)).toMatchObject({ exitCode: 0, stdout: '', stderr: '' });
    expect((await run(machine, ['cat'], { ...ROOT, stdin: Buffer.from('input') })).stdout).toBe('input');
    const secret = { ...ROOT, env: { TOKEN: 'hidden-7f3' }, secretNames: ['TOKEN'] };
    expect((await run(machine, ['printenv', 'TOKEN'], secret)).stdout).toBe('hidden-7f3\n');
    expect(log().match(/COMMAND=\S+/g)).toEqual(
      ['id', 'cat', 'cat', 'printenv'].map((name) => `COMMAND=/usr/bin/${name}`),
    );
    expect(log()).not.toContain('hidden-7f3');

    const withEnv = await run(machine, ['id', '-u'], { ...ROOT, env: { COLOUR: 'red' } });
    expect(withEnv).toMatchObject({ exitCode: 1, stdout: '', stderr: expect.stringContaining('COLOUR') });
    await expect(run(machine, 'id -u', ROOT)).rejects.toThrow('sudo on lab refused to run a shell as root');
  });

  test('the list form reports a wrong password, and can be stopped', async () => {
    const wrong = await host({ sudoPassword: 'wrong' });
    await expect(run(wrong.machine, ['id'], ROOT)).rejects.toThrow('sudo on lab refused the password');
    const { machine, logs } = await host();
    const step = start(machine, ['sh', '-c', 'sleep 30 & echo $$ $! started; wait'], ROOT);
    const pids = (await step.sees('started')).match(/\d+/g);
    step.abort();
    await expect(step.done).rejects.toThrow('stopped by the test');
    expect({ running: pids.filter(isRunning), logs }).toEqual({ running: [], logs: [] });
  });

  test('a slow sudo still gets its password, and the program runs once', async () => {
    const { scratch } = session();
    const sudo = execFileSync('which', ['sudo'], { encoding: 'utf8' }).trim();
    writeFileSync(
      `${scratch}/sudo`,
      `#!/bin/sh\n[ -e ${scratch}/once ] || sleep 2\n: >${scratch}/once\nexec ${sudo} "$@"\n`,
      { mode: 0o755 },
    );
    const { name } = (await lab()).account({
      sudoers: ['%u ALL=(ALL) ALL'],
      files: { '.bashrc': `PATH=${scratch}:$PATH` },
    });
    const { machine } = await host({ username: name });
    expect(await run(machine, ['id', '-u'], ROOT)).toMatchObject({ exitCode: 0, stdout: '0\n' });
    expect(existsSync(`${scratch}/once`)).toBe(true);
  });

  test('is not needed by root, nor with `sudo = false`, and its absence is named', async () => {
    const { local } = session({ env: { PATH: withoutBash('dash') } }).machines;
    for (const program of ['id -u', ['id', '-u']]) expect((await run(local, program, ROOT)).stdout).toBe('0\n');

    const { users, account } = await lab();
    const { machine } = await host({ username: users.plain, sudo: false });
    expect((await run(machine, ['id', '-un'], ROOT)).stdout).toBe(`${users.plain}\n`);
    const { name } = account({ files: { '.bashrc': `PATH=${withoutBash('dash')}` } });
    await expect(run((await host({ username: name })).machine, 'true', ROOT)).rejects.toThrow('sudo is not installed');
  });
});

test.skipIf(!isRoot).each(['root', 'plain'])('a stopped step of %s leaves no sudo behind', async (name) => {
  const server = await lab();
  const machine = session({ knownHosts: server.knownHosts }).machines.get(server.target());
  const code = `sh -c 'echo $(ps -o sid= $$) started; exec sleep 60'`;
  const step = start(machine, code, { sudo: server.users[name] ?? name });
  const sudo = Number.parseInt(await step.sees('started'), 10);
  step.abort();
  await expect(step.done).rejects.toThrow('stopped by the test');
  await until(() => !isRunning(sudo), 5000);
});
