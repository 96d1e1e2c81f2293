import { execFileSync, spawn } from 'node:child_process';
import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { chmodSync, copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { encode } from '../../src/runtime/hosts/connect/login/encoding.ts';
import { isRoot, lab, makeKey, startProxy, until } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { operator, SSH_TRANSPORTS } from './support.ts';

const FAST_ENCRYPTION = ['-N', 'open sesame', '-a', '1'];

let server: Awaited<ReturnType<typeof lab>>;
beforeAll(async () => {
  server = await lab();
});

const read = (path) => readFileSync(path, 'utf8');
const trusting = (options, { knownHosts } = server) => operator({ knownHosts, ...options });

/** A folder for keys, and a server that takes those whose public halves are in its `authorized` file. */
async function serverWithKeys(config = []) {
  const keys = project({ authorized: '' });
  const own = await server.sshd({ config: [`AuthorizedKeysFile ${keys.path('authorized')}`, ...config] });
  const authorize = (line) => keys.write('authorized', `${keys.read('authorized')}${line}\n`);
  const key = (name, args) => {
    authorize(read(`${makeKey(keys.path(name), args)}.pub`).trim());
    return keys.path(name);
  };
  return { ...own, keys, key, authorize };
}

async function agentWith(keys) {
  const env = { PATH: process.env.PATH, SSH_AUTH_SOCK: project().path('agent') };
  const agent = spawn('ssh-agent', ['-D', '-a', env.SSH_AUTH_SOCK], { stdio: 'ignore' });
  onTestFinished(() => void agent.kill());
  await until(() => existsSync(env.SSH_AUTH_SOCK));
  execFileSync('ssh-add', ['-q', ...keys], { env });
  return env;
}

describe.each(SSH_TRANSPORTS)('%s', (transport) => {
  test('takes keys in the forms that people have them in', async () => {
    const own = await serverWithKeys();
    const rsa = own.key('rsa', ['-t', 'rsa', '-b', '1024', '-m', 'PEM', ...FAST_ENCRYPTION]);
    const ecdsa = read(own.key('ecdsa', ['-t', 'ecdsa', '-m', 'PKCS8']));
    const usual = read(own.key('usual'));
    const { privateKey, publicKey } = generateKeyPairSync('ed25519');
    const point = Buffer.from(publicKey.export({ format: 'jwk' }).x, 'base64url');
    own.authorize(`ssh-ed25519 ${encode('ssh-ed25519', point).toString('base64')}`);
    const locked = { format: 'pem', type: 'pkcs8', cipher: 'aes-256-cbc', passphrase: 'open sesame' };
    const saved = (name, text, mode = 0o600) => {
      writeFileSync(own.keys.path(name), text, { mode });
      return own.keys.path(name);
    };
    const forms = {
      'encrypted OpenSSH': own.key('encrypted', FAST_ENCRYPTION),
      'encrypted PEM, flattened': read(rsa).replaceAll('\n', ' '),
      'PKCS#8 ECDSA as text': ecdsa,
      'PKCS#8 Ed25519': saved('pkcs8', privateKey.export({ format: 'pem', type: 'pkcs8' })),
      'encrypted PKCS#8': saved('locked', createPrivateKey(ecdsa).export(locked)),
      'with \\n for line ends': saved('escaped', usual.replaceAll('\n', '\\n')),
      'CRLF, readable by all': saved('crlf', usual.replaceAll('\n', '\r\n'), 0o644),
    };
    const { says } = trusting({ env: { SCC_PASSPHRASE: 'open sesame' } }, own);
    for (const [form, key] of Object.entries(forms)) {
      expect(await says(own.target({ transport, privateKey: key })).catch(String), form).toBe('in');
    }
  });

  test('says what is wrong with a key before it connects', async () => {
    const proxy = await startProxy(server);
    const { refusal, place } = trusting({ files: { notes: 'no key' } });
    const about = async (privateKey) =>
      (await refusal(server.target({ transport, port: proxy.port, privateKey }))).message.replace(`${place.dir}/`, '');
    const text = read(server.key);
    const locked = read(makeKey(place.path('locked'), FAST_ENCRYPTION));
    expect(await about(place.path('absent'))).toBe('cannot read the key absent: there is no such file');
    expect(await about(place.path('notes'))).toBe('cannot use the key notes: it holds no private key');
    expect(await about(text.slice(0, 200))).toBe('cannot use the key in private_key: its END line is missing');
    expect(await about(text.slice(0, 200) + text.slice(-35))).toMatch(/it is damaged or cut short$/);
    expect(await about(locked)).toBe('the key in private_key needs a passphrase');
    expect(proxy.connections).toBe(0);
  });

  test('asks for a passphrase once for a fleet, and again after a slip', async () => {
    const own = await serverWithKeys();
    const privateKey = own.key('locked', FAST_ENCRYPTION);
    const typist = trusting({ answer: (_, count) => (count === 1 ? 'slip' : 'open sesame') }, own);
    const reach = (address) => typist.says(own.target({ transport, privateKey, address }));
    expect(await Promise.all(['127.0.0.1', '127.0.0.2', '127.0.0.3'].map(reach))).toEqual(['in', 'in', 'in']);
    expect(typist.questions).toHaveLength(2);
    expect(typist.secrets).toContain('open sesame');
  });

  test('uses the agent, but offers only the named key when there is one', async () => {
    const own = await serverWithKeys(['MaxAuthTries 2']);
    const strangers = ['a', 'b', 'c'].map((name) => makeKey(own.keys.path(name)));
    const right = own.key('right');
    const crowded = trusting({ env: await agentWith([...strangers, right]) }, own);
    const target = (privateKey) => own.target({ transport, privateKey });
    expect(await crowded.says(target(right))).toBe('in');
    expect(await crowded.says(target(`${right}.pub`))).toBe('in');
    expect((await crowded.refusal(target(strangers[0]))).message).toContain(
      `cannot log in to lab (127.0.0.1:${own.port}) as ${server.users.deploy}: tried the key ${strangers[0]};`,
    );
    expect(await crowded.refusal(target())).toMatchObject({
      reason: 'login',
      message: expect.stringMatching(/the server gave up/),
    });

    const env = await agentWith([right]);
    execFileSync('ssh-keygen', ['-q', '-p', ...FAST_ENCRYPTION, '-f', right]);
    expect(await trusting({ env }, own).says(target())).toBe('in');
    expect(await trusting({ env }, own).says(target(right))).toBe('in');
  });

  test('finds a key in $HOME, and asks for no passphrase that the server has no use for', async () => {
    const { says, place, questions } = trusting({ answer: () => '', files: { '.ssh/config': '' } });
    makeKey(place.path('.ssh/id_ed25519'), FAST_ENCRYPTION);
    copyFileSync(server.key, place.path('.ssh/id_rsa'));
    chmodSync(place.path('.ssh/id_rsa'), 0o600);
    expect(await says(server.target({ transport, privateKey: undefined }))).toBe('in');
    expect(questions).toEqual([]);
  });

  describe.skipIf(!isRoot)('passwords', () => {
    const keyless = (fields, own = server) => own.target({ transport, privateKey: undefined, ...fields });

    test('come from the scenario or SCC_PASSWORD, and a wrong one is sent once', async () => {
      const own = await server.sshd();
      const { password } = server;
      expect(await trusting({ env: { SCC_PASSWORD: password } }, own).says(keyless({}, own))).toBe('in');
      const { says, refusal } = trusting({ env: { SCC_PASSWORD: 'weaker' } }, own);
      expect(await says(keyless({ password }, own))).toBe('in');
      expect(await refusal(keyless({ password: 'wrong' }, own))).toMatchObject({
        reason: 'login',
        message: expect.stringMatching(/a password/),
      });
      expect(own.log().match(/Failed password/g)).toHaveLength(1);
    });

    test('are typed once for a fleet, a slip reaches one host, and the right one is kept for sudo', async () => {
      const own = await server.sshd();
      const typist = trusting({ answer: (_, count) => (count === 1 ? 'slip' : server.password) }, own);
      const targets = ['127.0.0.1', '127.0.0.2', '127.0.0.3'].map((address) => keyless({ address }, own));
      await Promise.all(targets.map((target) => typist.says(target)));
      expect(typist.questions.map(({ about }) => about)).toEqual(['secret', 'secret']);
      expect(own.log().match(/Failed password/g)).toHaveLength(1);
      expect(targets.map(({ password }) => password)).toEqual(Array(3).fill(server.password));
      expect(typist.secrets).toContain(server.password);
    });

    test('answer keyboard-interactive, also as a second factor after a key', async () => {
      const pam = ['UsePAM yes', 'KbdInteractiveAuthentication yes', 'PasswordAuthentication no'];
      const { password } = server;
      const alone = await server.sshd({ config: pam });
      expect(await trusting({}, alone).says(keyless({ password }, alone))).toBe('in');
      const both = await server.sshd({ config: [...pam, 'AuthenticationMethods publickey,keyboard-interactive'] });
      expect(await trusting({}, both).says(both.target({ transport, password }))).toBe('in');
      expect((await trusting({}, both).refusal(both.target({ transport }))).reason).toBe('login');
    });
  });
});
