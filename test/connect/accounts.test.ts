// The ways to write a host, and logins that are out of the ordinary.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { isRoot, lab, startProxy } from '../support/lab.ts';
import { lines, project, RUNTIMES, TARGETS } from '../support/project.ts';

let server: Awaited<ReturnType<typeof lab>>;
beforeAll(async () => {
  server = await lab();
});

const WHERE = 'set -- $SSH_CONNECTION; echo $(id -un) $3';

function run(target, scenario, { on = server, files = {}, env = {} } = {}) {
  const credentials = { private_key: server.key, sudo_password: '{env:LAB_PASSWORD}', ...scenario.credentials };
  const place = project({ 's.yaml': JSON.stringify({ ...scenario, credentials }), ...files });
  return place.run(target, on.args, { env: { ...server.env, HOME: place.dir, ...env } });
}

/** A login of this account in each way that a target has, as hosts. */
const ways = (target, name, fields = {}, { port } = server) =>
  Object.fromEntries(
    (target === 'sh' ? ['openssh'] : ['ssh2', 'openssh']).map((transport) => [
      transport,
      { host: `${name}@127.0.0.1:${port}`, transport, ...fields },
    ]),
  );

describe.each(RUNTIMES)('%s', (target) => {
  test("reads a host's address, user and port however they are written", async () => {
    const forms = {
      'web.example': 'usual web.example 2',
      ' ana@web:2200 ': 'ana web 2200',
      'ana@corp.example@web': 'ana@corp.example web 2',
      'CORP\\ana lee@web': 'CORP\\ana lee web 2',
      'ssh://ana%40corp@web:2200/': 'ana@corp web 2200',
      'ssh://CORP%5Cana%20lee%40a%40b@web': 'CORP\\ana lee@a@b web 2',
      'ssh://[fe80::1%40]:022': 'usual fe80::1%40 22',
      'ana%40corp@web': 'ana%40corp web 2',
      '\u00a0web:2200\u00a0': 'usual web 2200',
      '::1': 'usual ::1 2',
      '2001:db8::22': 'usual 2001:db8::22 2',
      '[::1]': 'usual ::1 2',
      'ana@[fe80::1%eth0]:2200': 'ana fe80::1%eth0 2200',
      '{username}.example': 'usual usual.example 2',
    };
    const hosts = Object.fromEntries(Object.keys(forms).map((host, index) => [`h${index}`, { host, port: 2 }]));
    const steps = [{ hosts: 'all', max_parallel: 1, print: '{username} ${{ host.address }} ${{ host.port }}' }];
    const result = await run(target, { credentials: { username: 'usual' }, hosts, steps });
    expect(lines(result), result.stderr).toEqual(Object.values(forms).map((facts, index) => `[h${index}] ${facts}`));
  });

  test('logs in as the address says, and through jump hosts as they or ssh_config say', async () => {
    const { plain, deploy } = server.users;
    const gate = await server.sshd({ config: [`DenyUsers ${isRoot ? plain : 'nobody'}`] });
    const host = `${plain}@127.0.0.2:${server.port}`;
    const hosts = {
      uri: { host: `ssh://${host}`, username: 'nobody', port: 1 },
      named: { host, jump: `ssh://${deploy}@[127.0.0.1]:${gate.port}` },
      borrowed: { host, jump: [`127.0.0.3:${server.port}`, ` 127.0.0.4:${server.port}`] },
      alias: { host, jump: 'gate' },
    };
    const files = {
      '.ssh/config': `Host gate\n HostName 127.0.0.1\n Port ${gate.port}\n User ${deploy}\n`,
      '.ssh/known_hosts': [server, gate].map(({ knownHosts }) => readFileSync(knownHosts, 'utf8')).join(''),
    };
    const steps = [{ hosts: 'all', max_parallel: 1, remote: WHERE }];
    const result = await run(target, { hosts, steps }, { on: { args: [] }, files });
    expect(lines(result), result.stderr).toEqual(Object.keys(hosts).map((name) => `[${name}] ${plain} 127.0.0.2`));
  });

  test.each([
    [{ host: '-V' }, 'the address of server, "-V", is no host name or IP address'],
    [{ host: 'web;1' }, 'the address of server, "web;1", is no host name or IP address'],
    [{ host: '127.0.0.1:0' }, 'the port of server, "0", is not from 1 to 65535'],
    [{ host: 'a|b@127.0.0.1:1' }, 'the username of server, "a|b", holds a character that ssh cannot take'],
    [
      { host: '127.0.0.1:1', ssh_config: '/no/such' },
      'cannot read /no/such, the ssh_config of server: there is no such file',
    ],
  ])('refuses %j', async (host, message) => {
    const result = await run(target, { server: host, steps: [{ remote: 'true' }] });
    expect(result).toMatchObject({ code: 3, stderr: expect.stringContaining(message) });
  });

  test('names the key exchange that a server insists on', async () => {
    const old = await server.sshd({ config: ['KexAlgorithms diffie-hellman-group14-sha1'] });
    const host = `${server.users.plain}@127.0.0.1:${old.port}`;
    const result = await run(target, { server: { host }, steps: [{ remote: 'true' }] }, { on: old });
    expect(result).toMatchObject({ code: 3, stderr: expect.stringContaining('diffie-hellman-group14-sha1') });
  });

  describe.skipIf(!isRoot)('accounts', () => {
    const everywhere = (step) => [{ hosts: 'all', max_failures: 9, ...step }];
    const count = (text, part) => text.split(part).length - 1;

    test('a server that never decides on the key runs into connect_timeout', async () => {
      const config = [
        'AuthorizedKeysFile none',
        'AuthorizedKeysCommand /bin/sleep 20',
        'AuthorizedKeysCommandUser nobody',
      ];
      const stuck = await server.sshd({ config });
      const hosts = ways(target, server.users.plain, { connect_timeout: '2s' }, stuck);
      const result = await run(target, { hosts, steps: everywhere({ remote: 'true' }) }, { on: stuck });
      expect(result.code).toBe(3);
      for (const name in hosts) expect(result.stderr).toContain(`${name} (127.0.0.1:${stuck.port}): no answer in 2 s`);
    });

    test.each([true, false])('an expired password is named, with tty %s', async (tty) => {
      const { name } = server.account();
      execFileSync('chage', ['--lastday', '0', name]);
      const withPam = await server.sshd({ config: ['UsePAM yes'] });
      const hosts = ways(target, name, { tty }, withPam);
      const result = await run(target, { hosts, steps: everywhere({ remote: 'true' }) }, { on: withPam });
      expect(result.code).toBe(3);
      for (const way in hosts)
        expect(result.stderr).toContain(`cannot log in to ${way}: the account's password has expired`);
    });

    test('an rc file that waits is quoted', async () => {
      const { name } = server.account({ files: { '.bashrc': 'printf "Ticket number? "; read -r ticket </dev/tty\n' } });
      const hosts = ways(target, name, { tty: true, connect_timeout: '4s' });
      const result = await run(target, { hosts, steps: everywhere({ remote: 'true' }) });
      expect(result.code).toBe(3);
      for (const way in hosts)
        expect(result.stderr).toMatch(new RegExp(`${way} fell silent while its shell started:? Ticket number`));
    });

    test.each([
      ['joins the streams', 'exec /bin/bash "$@" 2>&1'],
      ['copies them through pipes', '/bin/bash "$@" 2>&1 | tee /dev/null'],
      ['has a terminal of its own', 'SHELL=/bin/bash exec script -qec "$2" /dev/null'],
    ])('a session recorder that %s keeps stdout and stderr apart', async (_, code) => {
      const recorder = project({ shell: `#!/bin/sh\n${code}\n` }).path('shell');
      chmodSync(recorder, 0o755);
      const { name } = server.account({ shell: recorder, sudoers: ['%u ALL=(ALL) ALL'] });
      const onTerminal = Object.entries(ways(target, name, { tty: true })).map(([way, host]) => [`${way}-tty`, host]);
      const hosts = { ...ways(target, name), ...Object.fromEntries(onTerminal) };
      const steps = [
        { remote: 'echo aside >&2; seq 3000 | tail -n 1', capture: 'own' },
        { remote_sudo: 'echo aside >&2; id -un', capture: 'other' },
        { write: { remote: true, destination: '~/${{ host.name }}', content: 'x'.repeat(20_000) } },
        { remote: 'wc -c <~/${{ host.name }}', capture: 'size' },
        { print: '<{own} {other} {size}>' },
      ];
      const result = await run(target, { hosts, steps: everywhere({ steps }) });
      expect(
        lines(result)
          .filter((line) => line.includes('<'))
          .sort(),
        result.stderr,
      ).toEqual(
        Object.keys(hosts)
          .map((way) => `[${way}] <3000 root 20000>`)
          .sort(),
      );
      expect(count(result.stderr, '] aside')).toBe(2 * Object.keys(hosts).length);
      const isLeft = () => execFileSync('ps', ['-eo', 'user:32,stat'], { encoding: 'utf8' }).match(`${name} +[^Z ]`);
      await expect.poll(isLeft, { timeout: 15_000 }).toBeNull();
    });
  });
});

describe.skipIf(!isRoot).each(TARGETS)('%s', (target) => {
  function newGroup() {
    const group = `scct_${randomBytes(5).toString('hex')}`;
    execFileSync('groupadd', [group]);
    onTestFinished(() => void execFileSync('groupdel', [group]));
    return { group, isMember: `id -Gn | grep -c ${group} || true` };
  }

  test('reconnect gives a new login, and keeps the lock', async () => {
    const { group, isMember } = newGroup();
    const { name } = server.account({ sudoers: ['%u ALL=(ALL) ALL'] });
    const link = await startProxy(server);
    const isLocked = `ls /run/lock /tmp | grep -c '^scc-lock.${group}' || true`;
    const steps = [
      { remote: isLocked },
      { remote_sudo: `usermod -aG ${group} -s /bin/sh ${name}` },
      { remote: `${isMember}; echo $SHELL` },
      { reconnect: true },
      { remote: `${isMember}; echo $SHELL` },
      { remote_sudo: isLocked },
    ];
    const scenario = { lock: group, server: { host: `${name}@127.0.0.1:${link.port}` }, steps };
    const result = await run(target, scenario, { on: { args: ['--known-hosts', link.knownHosts] } });
    expect(lines(result), result.stderr).toEqual(['2', '0', '/bin/bash', '1', '/bin/sh', '2']);
    expect(result.stderr).not.toContain('taking it again');
    expect(link.connections).toBe(2);
  });

  test('a step through sudo has the groups that its user has by then', async () => {
    const { group, isMember } = newGroup();
    const [login, other] = [server.account({ sudoers: ['%u ALL=(ALL) ALL'] }).name, server.account().name];
    const asEach = [login, other].map((user) => ({ remote_sudo: { command: isMember, user } }));
    const steps = [...asEach, { remote_sudo: `gpasswd -M ${login},${other} ${group}` }, ...asEach];
    const result = await run(target, { server: { host: `${login}@127.0.0.1:${server.port}` }, steps });
    expect(lines(result), result.stderr).toEqual(['0', '0', '1', '1']);
  });
});

test('reconnect cannot be false', async () => {
  const { code, stderr } = await project({ 's.yaml': 'server: { host: web }\nsteps: [{ reconnect: false }]' }).check();
  expect({ code, stderr }).toMatchObject({ code: 2, stderr: expect.stringContaining('`reconnect` can only be true') });
});
