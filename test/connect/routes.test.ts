import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { lab, makeKey, startProxy, until } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { operator, run, SSH_TRANSPORTS } from './support.ts';

const ADDRESS_REACHED = 'set -- $SSH_CONNECTION; echo $3';

let server: Awaited<ReturnType<typeof lab>>;
beforeAll(async () => {
  server = await lab();
});

const read = (path) => readFileSync(path, 'utf8');
const alias = (address, transport = 'auto') => ({ name: address, address, transport });
const knownOf = (...parts) => parts.map(({ knownHosts }) => read(knownHosts)).join('');
const usedSystemSsh = ({ logs }) => logs.find((line) => line.startsWith("using the system's ssh"));
const defaults = () => `Host *\n  Port ${server.port}\n  User ${server.users.plain}\n  IdentityFile ${server.key}\n`;

describe.each(SSH_TRANSPORTS)('%s', (transport) => {
  test('follows aliases, Include, Match and nested ProxyJump, and verifies every hop', async () => {
    const outer = await startProxy(server);
    const files = {
      '.ssh/config': `Include conf.d/*\nMatch originalhost web\n  HostName 127.0.0.4\n  ProxyJump inner\n${defaults()}`,
      '.ssh/conf.d/gates': `Host inner\n  HostName 127.0.0.3\n  ProxyJump 127.0.0.1:${outer.port}\n`,
      '.ssh/known_hosts': knownOf(server, outer),
    };
    expect(await operator({ files }).says(alias('web', transport), ADDRESS_REACHED)).toBe('127.0.0.4');
    expect(outer.connections).toBe(1);

    files['.ssh/known_hosts'] = files['.ssh/known_hosts'].replace('127.0.0.3', '127.0.0.30');
    expect(await operator({ files }).refusal(alias('web', transport))).toMatchObject({
      reason: 'untrusted',
      message: expect.stringMatching(/^on the way to web: the host key of inner \(127.0.0.3:\d+\) is not in /),
    });
  });

  test.each(SSH_TRANSPORTS)('goes through one %s connection to a jump host, and a new one after a cut', async (way) => {
    const gate = await startProxy(server);
    const { connect, says, refusal } = operator({ files: { '.ssh/known_hosts': knownOf(server, gate) } });
    const jump = server.target({ name: 'gate', transport: way, port: gate.port });
    const behind = (address, fields) => server.target({ transport, address, jump: { ...jump }, ...fields });
    const [link] = await Promise.all([connect(behind('127.0.0.2')), connect(behind('127.0.0.3'))]);
    expect((await run(link, 'wc -c', Buffer.alloc(5_000_000))).stdout.trim()).toBe('5000000');
    expect((await refusal(behind('127.0.0.11'))).message).toMatch(/^cannot reach lab \(127.0.0.11:\d+\): .*from gate/);
    expect(gate.connections).toBe(1);

    gate.cut();
    await until(() => !link.alive);
    expect(await says(behind('127.0.0.4'), ADDRESS_REACHED)).toBe('127.0.0.4');
    expect(gate.connections).toBe(2);
  });

  test("notices the end of the ssh that forwards it, while the jump host's own still holds its output", async () => {
    const { connect } = operator({ knownHosts: server.knownHosts });
    const jump = server.target({ name: 'gate', transport: 'openssh' });
    const link = await connect(server.target({ transport, address: '127.0.0.2', jump }));
    const ourSsh = (pattern) => Number(execFileSync('pgrep', ['-n', '-P', `${process.pid}`, '-f', pattern]));
    const [master, forwarder] = [ourSsh('^ssh .* 127.0.0.1$'), ourSsh('^ssh .* -W ')];
    process.kill(master, 'SIGSTOP');
    process.kill(forwarder);
    await until(() => !link.alive, 20_000).finally(() => process.kill(master, 'SIGCONT'));
  });

  test('drops a link that has gone silent', async () => {
    const proxy = await startProxy(server);
    const files = { '.ssh/config': 'ServerAliveInterval 1\nServerAliveCountMax 1\n' };
    const { connect } = operator({ files, knownHosts: proxy.knownHosts });
    const link = await connect(server.target({ transport, port: proxy.port }));
    const channel = await link.open('cat');
    channel.stdout.resume();
    proxy.stall();
    expect(await channel.ended).toEqual({});
  });
});

test('thirty hosts behind one jump host get past the limit on logins in progress', async () => {
  const strict = await server.sshd({ config: ['MaxStartups 10'] });
  const gate = await startProxy(server);
  const { connect } = operator({ files: { '.ssh/known_hosts': knownOf(strict, gate) } });
  const jump = server.target({ port: gate.port });
  const links = await Promise.all(Array.from({ length: 30 }, () => connect(strict.target({ jump }))));
  expect(links.filter(({ alive }) => alive)).toHaveLength(30);
  expect(gate.connections).toBe(1);
});

describe('ssh_config', () => {
  test('is read without ssh on a machine that has none', async () => {
    const files = { '.ssh/config': `Host w?b !wab\n  HostName=127.0.0.5\n${defaults()}` };
    const { says, refusal } = operator({ files, knownHosts: server.knownHosts, env: { PATH: '/nowhere' } });
    expect(await says(alias('web'), ADDRESS_REACHED)).toBe('127.0.0.5');
    expect((await refusal(alias('web', 'openssh'))).message).toMatch(/there is no program "ssh" on this machine$/);
  });

  test('without ssh, quotes are read, a restriction is refused, and what is left out is named', async () => {
    const without = (config) =>
      operator({
        files: { '.ssh/config': config + defaults() },
        knownHosts: server.knownHosts,
        env: { PATH: '/nowhere' },
      });
    expect(await without("Host 'w*' # quoted\n  HostName 127.0.0.6\n").says(alias('web'), ADDRESS_REACHED)).toBe(
      '127.0.0.6',
    );
    expect(await without('RevokedHostKeys /dev/null\n').refusal(alias('127.0.0.1'))).toMatchObject({
      message: expect.stringMatching(/ssh2 cannot honour revokedhostkeys in ssh_config$/),
      help: "install OpenSSH's client",
    });
    const warned = without('ConnectionAttempts 2\nMatch all\n  Port 1\n');
    expect(await warned.says(alias('127.0.0.1'))).toBe('in');
    expect(warned.logs.join('\n')).toMatch(/Match blocks .* left out.*cannot honour connectionattempts/s);
  });

  test('that ssh cannot read, or that holds ssh up, is named', async () => {
    const about = async (config) => {
      const { refusal } = operator({ files: { '.ssh/config': config } });
      return (await refusal({ ...alias('127.0.0.1'), port: server.port, connectTimeoutMs: 1500 })).message;
    };
    expect(await about('Colour blue\n')).toMatch(/^ssh cannot read its settings for 127.0.0.1: .*line 1: .*colour/);
    expect(await about('Match exec "sleep 60"\n')).toBe(
      'ssh cannot read its settings for 127.0.0.1: no answer in 1.5 s',
    );
  });

  test("a keyword that scc has never heard of calls for the system's ssh", async () => {
    const real = execFileSync('sh', ['-c', 'command -v ssh'], { encoding: 'utf8' }).trim();
    const later = project({
      ssh: `#!/bin/sh\ncase "$*" in *-G*-T*) echo futurerule yes ;; esac\nexec ${real} "$@"\n`,
    });
    chmodSync(later.path('ssh'), 0o755);
    const person = operator({ knownHosts: server.knownHosts, env: { PATH: `${later.dir}:${process.env.PATH}` } });
    expect(await person.says(server.target())).toBe('in');
    expect(usedSystemSsh(person)).toBe("using the system's ssh for futurerule");
  });

  test('a circle of jumps, and an address that is an option, are refused', async () => {
    const { refusal } = operator({ files: { '.ssh/config': 'Host a\n  ProxyJump b\nHost b\n  ProxyJump a\n' } });
    expect((await refusal(alias('a'))).message).toBe('the jump hosts go round in a circle: a -> b -> a -> b -> …');
    expect((await refusal(alias('-V'))).message).toBe('the address of -V, "-V", is no host name or IP address');
  });
});

describe("auto turns to the system's ssh", () => {
  test('not for an ordinary host, but for a ProxyCommand', async () => {
    const config = `Host piped\n  HostName 127.0.0.2\n  ProxyCommand busybox nc %h %p\n${defaults()}`;
    const person = operator({ files: { '.ssh/config': config }, knownHosts: server.knownHosts });
    await person.says(alias('127.0.0.1'));
    expect(usedSystemSsh(person)).toBeUndefined();
    expect(await person.says(alias('piped'), ADDRESS_REACHED)).toBe('127.0.0.2');
    expect((await person.refusal(alias('piped', 'ssh2'))).message).toMatch(/ssh2 cannot honour proxycommand/);
  });

  test('for a server that has only post-quantum key exchange', async () => {
    const modern = await server.sshd({ config: ['KexAlgorithms sntrup761x25519-sha512@openssh.com'] });
    const { says, refusal } = operator();
    const hostKey = modern.fingerprints[0];
    expect(await says(modern.target({ hostKey }))).toBe('in');
    expect((await refusal(modern.target({ transport: 'ssh2', hostKey }))).message).toMatch(/no common key exchange/);
  });

  test('for user and host certificates', async () => {
    const keys = project();
    const [authority, user, host] = ['authority', 'user', 'host'].map((name) => makeKey(keys.path(name)));
    const sign = (...args) => execFileSync('ssh-keygen', ['-q', '-s', authority, '-I', 'test', ...args]);
    sign('-n', server.users.deploy, `${user}.pub`);
    sign('-h', '-n', '127.0.0.1', `${host}.pub`);
    const config = [`TrustedUserCAKeys ${authority}.pub`, `HostKey ${host}`, `HostCertificate ${host}-cert.pub`];
    const certified = await server.sshd({ config, hostKeys: [] });
    keys.write('plain', `[127.0.0.1]:${certified.port} ${read(`${host}.pub`)}`);
    keys.write('signed', `@cert-authority [127.0.0.*]:* ${read(`${authority}.pub`)}`);
    const target = certified.target({ privateKey: user });
    expect(await operator({ knownHosts: keys.path('plain') }).says(target)).toBe('in');
    expect(await operator({ knownHosts: keys.path('signed') }).says(certified.target())).toBe('in');
  });
});

test("the system's ssh works with a long name and TMPDIR, and leaves nothing behind", async () => {
  const long = 'x'.repeat(200);
  const place = project({ '.ssh/config': `Host ${long}\n  HostName 127.0.0.1\n${defaults()}` });
  mkdirSync(place.path(long));
  const env = { HOME: place.dir, TMPDIR: place.path(long), XDG_RUNTIME_DIR: place.scratch };
  const { connect, connector } = operator({ env, knownHosts: server.knownHosts });
  const link = await connect(alias(long, 'openssh'));
  expect((await run(link, 'echo in')).stdout).toBe('in\n');
  await connector.close();
  expect(link.alive).toBe(false);
  expect([...readdirSync(place.scratch), ...readdirSync(env.TMPDIR)]).toEqual([]);
});
