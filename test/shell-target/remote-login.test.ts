import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isRoot, lab } from '../support/lab.ts';
import { inTerminal } from '../support/terminal.ts';
import { bundleFor } from './remote-support.ts';

const ECHO = [{ remote: 'echo in' }];
const IN = { code: 0, stdout: 'in\n' };
const refused = (text) => ({ code: 3, stdout: '', stderr: expect.stringContaining(text) });
const logins = (server) => server.log().match(/^Accepted /gm).length;

test('a host key is known, pinned, accepted, changed or revoked', async () => {
  const { sshd, key } = await lab();
  const server = await sshd({ hostKeys: ['ed25519', 'ecdsa'] });
  const bundle = await bundleFor(server, ECHO, { host: { host_key: '{env:PIN}' } });
  const [ed25519, ecdsa] = server.fingerprints;
  const known = join(bundle.home, 'new folder/known');
  const run = (PIN, ...args) => bundle.run({ args: ['--known-hosts', known, ...args], env: { PIN } });
  expect(await run('')).toMatchObject(refused(ed25519));
  expect(await run(ecdsa)).toMatchObject(IN);
  expect(await run(`SHA256:${'A'.repeat(43)}`)).toMatchObject(refused('not the pinned'));
  expect(await run('', '--accept-new-host-keys')).toMatchObject(IN);
  expect(await run('')).toMatchObject(IN);
  writeFileSync(known, `@revoked ${readFileSync(known, 'utf8')}`);
  expect(await run(ed25519)).toMatchObject(refused('revoked'));
  writeFileSync(known, `[127.0.0.1]:${server.port} ${readFileSync(`${key}.pub`)}`);
  expect(await run('', '--accept-new-host-keys')).toMatchObject(refused('has changed'));
});

test('a key may be encrypted, open to others, or text on one line', async () => {
  const server = await lab();
  const bundle = await bundleFor(server, ECHO, { credentials: { private_key: '{env:KEY}' } });
  const KEY = join(bundle.home, 'a key');
  copyFileSync(server.key, KEY);
  execFileSync('ssh-keygen', ['-q', '-p', '-a', '1', '-N', 'open sesame', '-f', KEY]);
  expect(await bundle.run({ env: { KEY, SCC_PASSPHRASE: 'open sesame' } })).toMatchObject(IN);
  expect(await bundle.run({ env: { KEY, SCC_PASSPHRASE: 'other words' } })).toMatchObject(refused('wrong passphrase'));
  chmodSync(KEY, 0o755);
  expect(await bundle.run({ env: { KEY, SCC_PASSPHRASE: 'open sesame' } })).toMatchObject(IN);
  expect(await bundle.run({ env: { KEY: readFileSync(server.key, 'utf8').replaceAll('\n', ' ') } })).toMatchObject(IN);
  expect(await bundle.run({ env: { KEY: `${KEY}.absent` } })).toMatchObject(refused('no such file'));
});

test.skipIf(!isRoot)('a wrong password is tried once, and a typed one serves every host and sudo', async () => {
  const { password, sshd } = await lab();
  const server = await sshd();
  const hosts = { a: { host: '127.0.0.1', port: server.port }, b: { host: '127.0.0.1', port: server.port } };
  const steps = [{ hosts: 'all', batch: 1, remote_sudo: 'id -un', 'on-fail': ECHO }];
  const bundle = await bundleFor(server, steps, { credentials: { private_key: undefined }, top: { hosts } });
  expect(await bundle.run({ env: { SCC_PASSWORD: 'wrong' } })).toMatchObject(refused('cannot log in to a'));
  expect(server.log().match(/^Failed password/gm)).toHaveLength(1);
  const terminal = inTerminal(['dash', bundle.file, ...server.args], { cwd: bundle.home });
  await terminal.answer('password', `${password}\n`);
  const { code, shown } = await terminal.done;
  expect([code, shown.match(/\] root/g)?.length, shown.includes(password)], shown).toEqual([0, 2, false]);
});

test('hosts share one connection to their jump host, and steps overflow MaxSessions', async () => {
  const { sshd } = await lab();
  const [gate, server] = [await sshd(), await sshd({ config: ['MaxSessions 2', 'MaxStartups 4'] })];
  const host = { host: '127.0.0.1', port: server.port, jump: `127.0.0.1:${gate.port}` };
  const hosts = Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [name, host]));
  const steps = [
    { hosts: 'all', steps: [...ECHO, ...ECHO] },
    {
      hosts: 'a',
      steps: [
        {
          for_each: [1, 2, 3],
          max_parallel: 3,
          timeout: 30,
          remote: 'touch $S/{item} && until cat $S/1 $S/2 $S/3 2>&-; do sleep 0.2; done',
        },
      ],
    },
  ];
  const bundle = await bundleFor(server, steps, { top: { hosts } });
  const known = join(bundle.home, 'known');
  writeFileSync(known, `${readFileSync(gate.knownHosts)}${readFileSync(server.knownHosts)}`);
  const { code, stderr } = await bundle.run({ args: ['--known-hosts', known] });
  expect([code, logins(gate), logins(server)], stderr).toEqual([0, 1, 5]);
  expect(await bundle.run()).toMatchObject(refused(`127.0.0.1:${gate.port}`));
});

test("ssh_config's aliases and ProxyJump apply, with a long TMPDIR", async () => {
  const server = await lab();
  const options = {
    host: { host: 'inner', port: undefined },
    credentials: { private_key: undefined, username: undefined },
  };
  const bundle = await bundleFor(server, [{ remote: 'set -- $SSH_CONNECTION; echo $3' }], options);
  const TMPDIR = join(bundle.home, '.ssh', 'long'.repeat(30));
  mkdirSync(TMPDIR, { recursive: true });
  const common = `Host *\nPort ${server.port}\nUser ${server.users.plain}\nIdentityFile ${server.key}\n`;
  writeFileSync(join(bundle.home, '.ssh/config'), `Host inner\nHostName 127.0.0.3\nProxyJump 127.0.0.2\n${common}`);
  expect(await bundle.run({ env: { TMPDIR } })).toMatchObject({ code: 0, stdout: '127.0.0.3\n' });
});
