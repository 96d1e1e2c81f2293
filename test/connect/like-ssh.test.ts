// scc against the real `ssh`: for each ssh_config, both reach the same place in the same way, or both are refused.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, readFileSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { isRoot, lab, makeKey, until } from '../support/lab.ts';
import { lines, project, RUNTIMES, TARGETS } from '../support/project.ts';

/** The address, the user, the way of logging in, the environment that was sent, and the forwarded agent's keys. */
const REPORT = `set -- $SSH_CONNECTION
echo $3 $(id -un) $(cut -c1-70 "$SSH_USER_AUTH") "<$LIKE_A|$LIKE_B|$LIKE_c>" $(ssh-add -l 2>/dev/null | cut -d' ' -f3)`;
const REFUSED = 'refused';

const read = (path) => readFileSync(path, 'utf8');

async function agentWith(socket, key) {
  const agent = spawn('ssh-agent', ['-D', '-a', socket], { stdio: 'ignore' });
  onTestFinished(() => void agent.kill());
  await until(() => existsSync(socket));
  execFileSync('ssh-add', ['-q', key], { env: { PATH: process.env.PATH, SSH_AUTH_SOCK: socket } });
}

/** Two servers, keys that they take, two agents, and the ssh_config that reaches the first. */
async function world() {
  const server = await lab();
  const place = project({ 's.yaml': '' });
  const at = place.path;
  const key = (name, ...args) => makeKey(at(name), ['-C', name, ...args]);
  const taken = [key('usual'), key('rsa', '-t', 'rsa', '-b', '2048'), key('held'), key('apart')];
  key('stranger');
  place.write('authorized', taken.map((path) => read(`${path}.pub`)).join(''));
  const config = [`AuthorizedKeysFile ${at('authorized')}`, 'ExposeAuthInfo yes', 'AcceptEnv LIKE_*'];
  const usual = await server.sshd({ config });
  const narrow = await server.sshd({
    config: [
      ...config,
      'Ciphers aes256-ctr',
      'MACs hmac-sha2-512',
      'HostKeyAlgorithms ssh-rsa',
      'AllowAgentForwarding no',
    ],
    hostKeys: ['rsa'],
  });
  await Promise.all([agentWith(at('agent'), at('held')), agentWith(at('other-agent'), at('apart'))]);
  place.write('known', read(usual.knownHosts) + read(narrow.knownHosts));
  const { plain, deploy } = server.users;
  const base = `Host *\nHostName 127.0.0.1\nPort ${usual.port}\nUser ${plain}\nUserKnownHostsFile ${at('known')}\n`;
  const env = { SSH_AUTH_SOCK: at('agent'), OTHER: at('other-agent'), KEYS: place.dir, LIKE_A: 'a 1', LIKE_c: 'c' };
  return { place, at, usual, narrow, plain, deploy, base: `${base}KexAlgorithms curve25519-sha256\n`, env };
}

/** By host name: whether ssh gets in, and the lines that come before the usual ones. */
function configs({ place, at, usual, narrow, plain, deploy }): Record<string, [boolean, string]> {
  const copyOfKey = (name) => copyFileSync(at('usual'), at(name));
  copyOfKey(`127.0.0.1-${plain}-${usual.port}-tokens-%`);
  copyOfKey(`${process.getuid()}-${userInfo().username}-${hostname().split('.')[0]}-local-tokens`);
  copyOfKey('a key');
  const hashed = [
    '-G',
    '-T',
    '-F',
    '/dev/null',
    '-o',
    'ControlPath=%C',
    '-p',
    `${usual.port}`,
    '-l',
    plain,
    '127.0.0.1',
  ];
  copyOfKey(/^controlpath (.*)/m.exec(execFileSync('ssh', hashed, { encoding: 'utf8' }))[1]);
  place.write('conf.d/one', 'Host include\n  HostName 127.0.0.3\n');
  place.write('aliased', `someone ${usual.publicKeys[0]}\n`);
  place.write('revoked', `${usual.publicKeys[0]}\n`);
  place.write('portless', `127.0.0.1 ${usual.publicKeys[0]}\n`);
  place.write('marked', `@revoked * ${usual.publicKeys[0]}\n`);
  const only = (name) => `IdentitiesOnly yes\nIdentityFile ${at(name)}`;
  const old = `Port ${narrow.port}\nHostKeyAlgorithms +ssh-rsa`;
  const inner = (hop) => `HostName 127.0.0.2\n${hop}\nHost gate\n  HostName 127.0.0.3`;
  return {
    agent: [true, ''],
    quoted: [true, `Host "x y" 'quo*' # no more\n  HostName=127.0.0.2`],
    excluded: [true, 'Host * !exclu*\n  Port 1'],
    include: [true, `Include ${at('conf.d')}/*`],
    'match-exec': [true, `Match exec "test %n = match-exec"\n  User ${deploy}`],
    'match-final': [true, `HostName 127.0.0.2\nMatch final host 127.0.0.2 user ${plain}\n  SetEnv LIKE_B=late`],
    2: [true, 'HostName 127.0.0.%h'],
    tokens: [true, only('%h-%r-%p-%n-%%')],
    'local-tokens': [true, only('%i-%u-%L-%k')],
    'hash-token': [true, only('%C')],
    variable: [true, 'IdentitiesOnly yes\nIdentityFile ${KEYS}/usual'],
    spaced: [true, `IdentitiesOnly yes\nIdentityFile "${at('a key')}"`],
    'wrong-key-only': [false, only('stranger')],
    'wrong-key-first': [true, `IdentityFile ${at('stranger')}`],
    'agent-before-file': [true, `IdentityFile ${at('usual')}`],
    'public-half': [true, only('held.pub')],
    'no-agent': [false, 'IdentityAgent none'],
    'other-agent': [true, `IdentityAgent ${at('other-agent')}`],
    'agent-by-variable': [true, 'IdentityAgent $OTHER'],
    forwarded: [true, 'ForwardAgent yes'],
    'forwarded-own': [true, 'ForwardAgent yes\nIdentityAgent $OTHER'],
    'forwarded-other': [true, 'ForwardAgent $OTHER'],
    'forwarded-by-ssh': [true, `ForwardAgent ${at('other-agent')}\nConnectionAttempts 2`],
    'forwarding-denied': [true, `${old}\nForwardAgent yes`],
    'no-keys': [false, 'PubkeyAuthentication no'],
    'no-key-method': [false, 'PreferredAuthentications password'],
    rsa: [true, only('rsa')],
    'rsa-too-small': [false, `${only('rsa')}\nRequiredRSASize 3072`],
    'rsa-forbidden': [false, `${only('rsa')}\nPubkeyAcceptedAlgorithms -rsa-*`],
    'host-key-type': [false, 'HostKeyAlgorithms ecdsa-*'],
    'sha1-host-key': [false, `Port ${narrow.port}`],
    'sha1-allowed': [true, old],
    cipher: [false, `${old}\nCiphers -aes256-ctr`],
    mac: [false, `${old}\nMACs hmac-sha2-256`],
    kex: [false, 'KexAlgorithms ecdh-sha2-nistp256'],
    revoked: [false, `RevokedHostKeys ${at('revoked')}`],
    'not-revoked': [true, `RevokedHostKeys ${at('stranger.pub')}`],
    'key-alias': [true, `HostKeyAlias someone\nUserKnownHostsFile ${at('absent')} ${at('aliased')}`],
    'unknown-alias': [false, 'HostKeyAlias nobody'],
    'system-known': [true, `UserKnownHostsFile none\nGlobalKnownHostsFile ${at('known')}`],
    'known-by-command': [true, `UserKnownHostsFile none\nKnownHostsCommand /bin/cat ${at('known')}`],
    'other-family': [false, 'AddressFamily inet6'],
    environment: [true, 'SendEnv LIKE_? LIKE_C\nSendEnv -LIKE_C\nSetEnv LIKE_B="b=2 3"'],
    'environment-case': [true, 'SendEnv LIKE_C like_a'],
    'environment-by-ssh': [true, 'SendEnv LIKE_A\nSetEnv LIKE_B="b 2"\nConnectionAttempts 2'],
    jump: [true, `Host jump\n${inner('ProxyJump gate')}`],
    'jump-tokens': [true, `Host jump-tokens\n${inner('ProxyJump %r@gate')}`],
    'jump-twice': [true, `Host jump-twice\n${inner(`ProxyJump ssh://${deploy}@gate:${usual.port},gate`)}`],
    'jump-refused': [false, `Host jump-refused\n${inner('ProxyJump gate')}\n  ${only('stranger')}`],
    'jump-none': [true, 'ProxyJump none\nProxyJump 127.0.0.1:1'],
    command: [true, `HostName 127.0.0.2\nProxyCommand busybox nc 127.0.0.3 %p`],
    'command-fails': [false, 'ProxyCommand false'],
    'jump-before-command': [true, `Host jump-before-command\n${inner('ProxyJump gate\nProxyCommand false')}`],
    'without-port': [true, `UserKnownHostsFile ${at('portless')}`],
    'marked-revoked': [false, `UserKnownHostsFile ${at('known')} ${at('marked')}`],
    'set-and-sent': [true, 'SendEnv LIKE_A\nSetEnv LIKE_A=set'],
    'ignored-keyword': [true, 'IgnoreUnknown Colour\nColour blue'],
    'short-address': [true, 'HostName 127.1'],
    'own-address': [true, 'BindAddress 127.0.0.4'],
    background: [true, 'ForkAfterAuthentication yes'],
    'background-by-ssh': [true, 'ForkAfterAuthentication yes\nConnectionAttempts 2'],
    broken: [false, 'Colour blue'],
  };
}

const bySsh = (file, host, env) =>
  new Promise((resolve) => {
    const args = ['-F', file, '-o', 'BatchMode=yes', '-o', 'UpdateHostKeys=no', host, REPORT];
    execFile('ssh', args, { env }, (error, stdout) => resolve(error ? REFUSED : stdout.trim())).stdin.end();
  });

test('scc reaches what ssh reaches, in the same way, and is refused where it is', { timeout: 300_000 }, async () => {
  const here = await world();
  const { place, env, base } = here;
  const rows = Object.entries(configs(here));
  const [hosts, expected] = [{}, {}];
  for (const [name, [getsIn, config]] of rows) {
    const file = place.path(`${name}.conf`);
    place.write(`${name}.conf`, `${config}\n${base}IdentityFile none\n`);
    hosts[`h-${name}`] = { host: name, ssh_config: file };
    expected[`h-${name}`] = await bySsh(file, name, { PATH: process.env.PATH, ...env });
    expect.soft(expected[`h-${name}`] !== REFUSED, `whether ssh gets in to ${name}`).toBe(getsIn);
  }
  const steps = [{ hosts: 'all', max_parallel: 6, allow_failure: true, remote: REPORT }];
  place.write('s.yaml', JSON.stringify({ hosts, steps }));

  for (const target of RUNTIMES) {
    const run = await place.run(target, ['-l', 'debug'], { env });
    const reached = Object.fromEntries(lines(run).map((line) => /^\[(.*?)\] (.*)/.exec(line).slice(1)));
    expect
      .soft({ ...Object.fromEntries(Object.keys(hosts).map((name) => [name, REFUSED])), ...reached }, target)
      .toEqual(expected);
    if (target !== 'interpret') continue;
    // Or the comparison would be of ssh with itself.
    const handedOver = run.stderr.match(/.*using the system's ssh.*/g).join('\n');
    expect.soft(handedOver).toMatch(/\bh-revoked[\]: ]/);
    expect.soft(handedOver).not.toMatch(/\bh-(?:agent|match-exec|tokens|forwarded|environment|rsa|jump)[\]: ]/);
  }
});

test.skipIf(!isRoot).each(TARGETS)("%s reads the user's file and then the system's", async (target) => {
  const server = await lab();
  const place = project({
    's.yaml': "server: { host: web }\nsteps: [{ remote: 'set -- $SSH_CONNECTION; echo $3 $(id -un)' }]",
    system: `Host web\n HostName 127.0.0.2\n Port ${server.port}\n User nobody\n IdentityFile ~/.ssh/own\n`,
    '.ssh/config': `User ${server.users.plain}\n`,
    '.ssh/own': read(server.key),
    '.ssh/known_hosts': read(server.knownHosts),
  });
  chmodSync(place.path('.ssh/own'), 0o600);
  const withSystemFile = [
    'unshare',
    '--mount',
    'sh',
    '-c',
    'mount --bind system /etc/ssh/ssh_config && exec "$@"',
    'sh',
  ];
  const run = await place.spawn([...withSystemFile, ...(await place.command(target))], { env: { HOME: place.dir } })
    .done;
  expect(run.stdout, run.stderr).toBe(`127.0.0.2 ${server.users.plain}\n`);
});

test.skipIf(!isRoot).each(['node', 'sh'])('%s needs no help where $HOME is the home that ssh knows', async (target) => {
  const server = await lab();
  const config = `Host web\n HostName 127.0.0.2\n ProxyJump 127.0.0.3\nHost *\n Port ${server.port}\n User ${server.users.plain}\n`;
  const files = {
    '.ssh/config': config,
    '.ssh/id_ed25519': read(server.key),
    '.ssh/known_hosts': read(server.knownHosts),
  };
  const { name, home } = server.account({ files });
  chmodSync(`${home}/.ssh/id_ed25519`, 0o600);
  const place = project({
    's.yaml': `hosts: { a: { host: web }, b: { host: web, transport: openssh } }
steps: [{ hosts: all, max_parallel: 1, remote: 'set -- $SSH_CONNECTION; echo $3' }]`,
  });
  const run = await place.spawn(['runuser', '-u', name, '--', ...(await place.command(target))]).done;
  expect(run.stdout, run.stderr).toBe('[a] 127.0.0.2\n[b] 127.0.0.2\n');
});

test.skipIf(!isRoot).each(RUNTIMES)('%s gives a password only where ssh_config allows one', async (target) => {
  const server = await lab();
  const own = await server.sshd();
  const options = {
    allowed: 'PasswordAuthentication=yes',
    off: 'PasswordAuthentication=no',
    keys: 'PreferredAuthentications=publickey',
    order: 'PreferredAuthentications=publickey,keyboard-interactive',
    prompts: 'NumberOfPasswordPrompts=0',
  };
  const hosts = Object.entries(options).map(([name, option]) => [
    name,
    { host: '127.0.0.1', port: own.port, ssh_options: option },
  ]);
  const place = project({
    's.yaml': JSON.stringify({
      credentials: { username: server.users.plain, password: '{env:LAB_PASSWORD}' },
      hosts: Object.fromEntries(hosts),
      steps: [{ hosts: 'all', allow_failure: true, remote: 'echo in' }],
    }),
  });
  expect((await place.run(target, own.args, { env: server.env })).stdout).toBe('[allowed] in\n');
  expect(own.log().match(/(?:Accepted|Failed) password/g)).toEqual(['Accepted password']);
});

test.each(RUNTIMES)("%s forwards the operator's agent, and never one that holds the scenario's key", async (target) => {
  const { place, at, usual, plain, env } = await world();
  const host = { host: `${plain}@127.0.0.1:${usual.port}`, transport: 'openssh', ssh_options: 'ForwardAgent=yes' };
  const scenario = {
    server: host,
    credentials: { private_key: '{env:KEY}' },
    steps: [{ remote: "ssh-add -l | cut -d' ' -f3" }],
  };
  place.write('s.yaml', JSON.stringify(scenario));
  const run = await place.run(target, usual.args, { env: { ...env, KEY: read(at('usual')) } });
  expect(run.stdout, run.stderr).toBe('held\n');
});
