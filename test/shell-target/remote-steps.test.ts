import { randomBytes, randomInt } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isRoot, lab, startProxy, until } from '../support/lab.ts';
import { bundleFor, processesWith, SHELLS } from './remote-support.ts';

const VALUE = `-a 'b' "c" $2 \`id\` \\n é\nnext`;
const uniqueSleep = () => `sleep 9${randomInt(1e6, 1e7)}`;
const waitFor = (file) => `until [ -e $S/${file} ] || [ ! -d $S/ ]; do sleep 0.02; done`;

const STEPS = [
  { remote: 'printf "one\\ntwo é"; printf "to stderr" >&2', capture: 'text' },
  { print: '<{text}>' },
  { remote_sudo: 'id -un; printf "<%s>\\n" {env:V} "$W"', env: { W: '{env:V}' } },
  ...Array(3).fill({ remote_sudo: 'id -u' }),
  { remote: 'cat; cd /; X=1; set -x; exit 0' },
  { remote: 'if then', allow_failure: true },
  { remote: `(${waitFor('next')}; echo late; touch $S/said) & test "$PWD" = "$HOME" && echo "x=$X"` },
  { remote: `touch $S/next; ${waitFor('said')}; tr a-z A-Z`, stdin: 'fed\n' },
  { remote: { script: 'script' } },
  { remote_sudo: ['sh', '-c', 'id -un; cat'], stdin: 'listed\n' },
  { sftp_copy: { source: 'tree', destination: '$S/tree', sudo: true } },
  { sftp_fetch: { source: '$S/tree/*', destination: 'back' } },
  { write: { content: '{env:V}', destination: '$S/written', remote: true } },
  { local: 'cmp back/data tree/data && cat $S/written' },
  { remote: 'no-such-program' },
];
const PRINTED = `<one\ntwo é>\nroot\n<${VALUE}>\n<${VALUE}>\n0\n0\n0\nx=\nFED\n100% \\n\nroot\nlisted\n${VALUE}`;

async function expectAllToWork(server, options, shell) {
  const { password } = await lab();
  const files = { script: '#!/bin/sh\nprintf "%s\\n" "100% \\n"\n', 'tree/data': randomBytes(100_000) };
  const bundle = await bundleFor(server, STEPS, { ...options, files });
  const env = { V: VALUE, SCC_SUDO_PASSWORD: password, TMPDIR: bundle.home };
  const { code, stdout, stderr } = await bundle.run({ shell, env });
  expect([code, stdout], stderr).toEqual([1, PRINTED]);
  expect(stderr).toContain('to stderr');
  expect(stderr).toMatch(/the PATH was \//);
  expect(readdirSync(bundle.home).filter((name) => name.startsWith('scc'))).toEqual([]);
}

describe.skipIf(!isRoot)('commands, sudo and files', () => {
  // The shell here and the kind of host do not bear on each other, so each run tries one of both.
  test('work under BusyBox, on OpenSSH', async () => expectAllToWork(await lab(), {}, 'busybox'));

  test('work under dash, on Dropbear', async () => expectAllToWork(await (await lab()).dropbear(), {}, 'dash'));

  test.each([
    ['bash', '/usr/bin/fish'],
    ['bash --posix', '/usr/bin/tcsh'],
  ])('work under %s, with %s as the login shell', async (ownShell, shell) => {
    const server = await lab();
    const { name } = server.account({ shell, sudoers: ['%u ALL=(ALL) ALL'], files: { '.tcshrc': 'echo chatter' } });
    await expectAllToWork(server, { credentials: { username: name } }, ownShell);
  });

  test('work on a terminal, which sudo may require', async () => {
    const server = await lab();
    const files = { '.bashrc': 'printf chatter; echo more >&2' };
    const { name } = server.account({ sudoers: ['Defaults:%u requiretty', '%u ALL=(ALL) ALL'], files });
    await expectAllToWork(server, { credentials: { username: name }, host: { tty: true } }, 'dash');
    const refused = await (await bundleFor(server, [{ remote_sudo: 'id' }], { credentials: { username: name } })).run();
    expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('`tty = true`')]);
  });
});

test('binary output and long input pass unchanged', async () => {
  const data = randomBytes(50_000);
  const steps = [
    { remote: 'seq 20000', capture: 'numbers' },
    { remote: 'tail -n 1', stdin: '{numbers}' },
    { sftp_copy: { source: 'data', destination: '$S/data' } },
    { remote: 'printf %02000d 7 >&2; cat $S/data' },
  ];
  const { bytes, stderr } = await (await bundleFor(await lab(), steps, { files: { data } })).run();
  expect(bytes.equals(Buffer.concat([Buffer.from('20000'), data]))).toBe(true);
  expect(stderr).toContain('7'.padStart(2000, '0'));
});

describe.skipIf(!isRoot)('sudo', () => {
  test('a password is sent only when asked for, once, and is in no argument list', async () => {
    const server = await lab();
    const steps = [{ remote_sudo: `cat; echo "$T" | wc -c; ${waitFor('seen')}`, env: { T: '{env:T}' } }];
    const env = { SCC_SUDO_PASSWORD: server.password, T: randomBytes(8).toString('hex') };
    const bundle = await bundleFor(server, steps, { credentials: { username: server.users.nopass } });
    const running = bundle.start({ env });
    await running.sees('17\n');
    expect([...processesWith(env.T), ...processesWith(server.password)]).toEqual([]);
    writeFileSync(`${bundle.scratch}/seen`, '');
    expect(await running.done).toMatchObject({ code: 0, stdout: '17\n' });

    const wrong = await bundleFor(server, [{ remote_sudo: 'id', allow_failure: true }, { remote_sudo: ['id'] }]);
    const { code, stdout, stderr } = await wrong.run({ env: { SCC_SUDO_PASSWORD: 'wrong' } });
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toContain('sudo on server refused the password');
    expect((await wrong.run()).stderr).toContain('asks for a password, and none was given');
  });

  test('a rule for one program is enough for the list form', async () => {
    const server = await lab();
    const { name } = server.account({ sudoers: ['%u ALL=(root) /usr/bin/id', '%u ALL=(root) NOPASSWD: /usr/bin/cat'] });
    const steps = [{ remote_sudo: ['id', '-un'] }, { remote_sudo: ['cat'], stdin: 'in\n' }, { remote_sudo: 'id' }];
    const bundle = await bundleFor(server, steps, { credentials: { username: name } });
    const { code, stdout, stderr } = await bundle.run({ env: { SCC_SUDO_PASSWORD: server.password } });
    expect([code, stdout]).toEqual([1, 'root\nin\n']);
    expect(stderr).toContain('write the command as a list');
  });

  test.each(SHELLS)('a timeout and Ctrl-C stop the whole tree, under %s', async (shell) => {
    const server = await lab();
    const sleep = uniqueSleep();
    const steps = [
      // With a shell at hand, the next step is sent before its time is up.
      { remote: 'true' },
      { remote: `(${sleep}; :) & ${sleep}`, timeout: '200ms', allow_failure: true },
      { remote_sudo: `${sleep} & echo bu""sy; wait`, finally: [{ remote_sudo: 'echo cleaned' }] },
    ];
    const running = (await bundleFor(server, steps)).start({ shell, env: { SCC_SUDO_PASSWORD: server.password } });
    await running.sees('busy');
    process.kill(-running.child.pid, 'SIGINT');
    const { code, stdout, stderr } = await running.done;
    expect([code, stdout, processesWith(sleep)], stderr).toEqual([130, 'busy\ncleaned\n', []]);
    expect(stderr).not.toContain('could not confirm');
  });
});

test('a dropped link is an unknown outcome, and on-fail connects anew', async () => {
  const server = await lab();
  const proxy = await startProxy(server);
  const steps = [
    { remote: 'exit 255', allow_failure: true },
    {
      remote: `echo ran >> $S/ran; echo bu""sy; ${waitFor('cut')}; touch $S/ended`,
      retry: 3,
      'on-fail': [{ remote: 'echo undone' }],
    },
  ];
  const bundle = await bundleFor({ ...server, args: proxy.args }, steps, {
    host: { port: proxy.port },
    top: { lock: `cut${randomInt(1e9)}` },
  });
  const running = bundle.start();
  await running.sees('busy');
  proxy.cut();
  const { code, stdout, stderr } = await running.done;
  expect([code, stdout], stderr).toEqual([3, 'busy\nundone\n']);
  expect(stderr).toContain('its outcome is unknown');
  expect(stderr).toContain('was lost with the connection; taking it again');
  writeFileSync(`${bundle.scratch}/cut`, '');
  await until(() => existsSync(`${bundle.scratch}/ended`));
  expect(readFileSync(`${bundle.scratch}/ran`, 'utf8')).toBe('ran\n');
});

test('a lock is shared with Node, and a killed run leaves no lock, connection or file', async () => {
  const server = await (await lab()).sshd({ config: ['LogLevel VERBOSE'] });
  const top = { lock: `é ${randomInt(1e9)}` };
  const bundle = await bundleFor(server, [{ remote: 'echo bu""sy; while [ -e {env:HOLD} ]; do sleep 0.1; done' }], {
    top,
  });
  const [HOLD, free] = [bundle.path('s.yaml'), { HOLD: bundle.path('absent') }];
  const first = bundle.start({ env: { HOLD, TMPDIR: bundle.scratch } });
  await first.sees('busy');
  const byNode = await bundle.scc(['interpret', 's.yaml', ...server.args], { env: free });
  for (const { code, stdout, stderr } of [byNode, await bundle.run({ env: free })]) {
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/on server is held by \S+.* \(s, process \d+\) since \d{4}-/);
  }
  first.child.kill('SIGKILL');
  await until(() => readdirSync(bundle.scratch).length === 0 && processesWith(bundle.scratch).length === 0);
  expect(await bundle.run({ env: free })).toMatchObject({ code: 0, stdout: 'busy\n' });
});
