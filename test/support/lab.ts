import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { addAccount, isRoot } from './lab/accounts.ts';
import { openProxy } from './lab/proxy.ts';
import { makeKey, startDropbear, startSshd } from './lab/servers.ts';
import { until } from './lab/wait.ts';

export { isRoot, makeKey, until };

/** OpenSSH's own first choice, which is post-quantum, takes most of a login's time. */
const QUICK_KEY_EXCHANGE = 'KexAlgorithms curve25519-sha256';

/**
 * The run's OpenSSH server on 127.0.0.1 to 127.0.0.10, started by the first test that asks for it.
 * Without root there is no password and no sudo, and every one of `users` is the contributor's own account:
 * guard what needs more with `test.skipIf(!isRoot)`.
 */
export async function lab() {
  const dir = inject('labDir');
  const shared = await once(dir, () => create(dir));
  const { key, password, users } = shared;

  const withHelpers = (server) => ({
    ...server,
    /** The arguments that make a run trust this server. */
    args: ['--known-hosts', server.knownHosts],
    /** A scenario that names this server, to be saved as `lab.yaml` and used as `parent`. `undefined` drops a field. */
    parent: (credentials = {}, host = {}) =>
      JSON.stringify({
        server: { host: '127.0.0.1', port: server.port, ...host },
        credentials: {
          username: users.deploy,
          private_key: key,
          sudo_password: '{env:LAB_PASSWORD}',
          ...credentials,
        },
      }),
    /** The same host as the runtime sees it. */
    target: (fields = {}) => ({
      name: 'lab',
      address: '127.0.0.1',
      port: server.port,
      username: users.deploy,
      privateKey: key,
      sudoPassword: password,
      sudo: true,
      transport: 'auto',
      tty: false,
      ...fields,
    }),
    log: () => readFileSync(server.logFile, 'utf8'),
  });
  const forThisTest = ({ stop, ...server }) => {
    onTestFinished(stop);
    return withHelpers(server);
  };

  return {
    ...withHelpers(shared),
    /** What `parent()` needs in the run's environment. */
    env: { LAB_PASSWORD: password },
    /** A further account, `{ name, home }`. Options: `shell`, `sudoers` (lines, with `%u` for its name), `files` for its home. */
    account: (options) => addAccount(dir, { key, password, ...options }),
    /** A further server for this test. Options: `config` (lines that win over the defaults), `hostKeys` (their types). */
    sshd: async ({ config = [], ...options } = {}) =>
      forThisTest(await startSshd(dir, { key, config: [...config, QUICK_KEY_EXCHANGE], ...options })),
    dropbear: async () => forThisTest(await startDropbear(dir)),
  };
}

/** A link to a server that closes after the test. */
export async function startProxy(server, options) {
  const proxy = await openProxy(server, options);
  onTestFinished(proxy.close);
  return proxy;
}

async function create(dir) {
  const key = makeKey(join(dir, 'key'));
  const password = `p$w d'${crypto.randomUUID().slice(0, 13)}`;
  const user = (...sudoers) => (isRoot ? addAccount(dir, { key, password, sudoers }).name : userInfo().username);
  const users = { deploy: user('%u ALL=(ALL) ALL'), nopass: user('%u ALL=(ALL) NOPASSWD: ALL'), plain: user() };
  return { ...(await startSshd(dir, { key, addresses: 10, config: [QUICK_KEY_EXCHANGE] })), key, password, users };
}

/** Test files run in processes of their own: the first to come does the work, and the rest read its result. */
async function once(dir, work) {
  const file = join(dir, 'lab.json');
  if (mkdirSync(join(dir, 'claimed'), { recursive: true })) {
    const result = await work().catch((error) => ({ failure: error.message }));
    writeFileSync(`${file}.new`, JSON.stringify(result), { mode: 0o600 });
    renameSync(`${file}.new`, file);
  }
  await until(() => existsSync(file));
  const result = JSON.parse(readFileSync(file, 'utf8'));
  if (result.failure) throw new Error(`the lab did not start: ${result.failure}`);
  return result;
}
