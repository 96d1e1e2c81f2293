import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { isRoot } from './accounts.ts';
import { until } from './wait.ts';

/** Makes a key pair and gives the private key's path. `args` go to ssh-keygen, where the last of an option wins. */
export function makeKey(path, args = []) {
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-C', 'lab', ...args, '-f', path]);
  return path;
}

/** From below the range that the kernel hands out, so that no outgoing connection takes it meanwhile. */
export async function freePort() {
  const port = randomInt(10_000, 32_000);
  const free = await new Promise((resolve) => {
    const probe = createServer().on('error', () => resolve(false));
    probe.listen(port, '127.0.0.1', () => probe.close(() => resolve(true)));
  });
  return free ? port : freePort();
}

export async function startSshd(dir, { key, config = [], hostKeys = ['ed25519'], addresses = 3 }) {
  const folder = serverFolder(dir);
  const port = await freePort();
  const hosts = Array.from({ length: addresses }, (_, index) => `127.0.0.${index + 1}`);
  const keyFiles = hostKeys.map((type) => makeKey(join(folder, `host_${type}`), ['-t', type]));
  const unlessGiven = (keyword, value) =>
    config.some((line) => line.startsWith(keyword)) ? [] : [`${keyword} ${value}`];
  const settings = [
    ...hosts.map((host) => `ListenAddress ${host}:${port}`),
    ...keyFiles.map((file) => `HostKey ${file}`),
    ...config,
    `PidFile ${folder}/pid`,
    `AuthorizedKeysFile ${key}.pub`,
    `PasswordAuthentication ${isRoot ? 'yes' : 'no'}`,
    ...(isRoot ? ['AllowUsers scct_*'] : []),
    ...['KbdInteractiveAuthentication no', 'StrictModes no', 'UsePAM no', 'PermitRootLogin no'],
    // For these two, the first line does not win.
    ...unlessGiven('Subsystem', 'sftp internal-sftp'),
    ...unlessGiven('MaxStartups', '500'),
  ];
  writeFileSync(join(folder, 'config'), `${settings.join('\n')}\n`);
  if (isRoot) mkdirSync('/run/sshd', { recursive: true });
  const daemon = await startDaemon(folder, ['/usr/sbin/sshd', '-D', '-e', '-f', join(folder, 'config')]);
  const publicKeys = keyFiles.map((file) => readFileSync(`${file}.pub`, 'utf8'));
  return { ...daemon, ...identity(folder, hosts, port, publicKeys) };
}

/** Dropbear reads only an account's own authorized_keys, so this is for tests that run as root. */
export async function startDropbear(dir) {
  const folder = serverFolder(dir);
  const port = await freePort();
  const keyFile = join(folder, 'host_key');
  const made = execFileSync('dropbearkey', ['-t', 'ed25519', '-f', keyFile], { encoding: 'utf8', stdio: 'pipe' });
  const args = ['-F', '-E', '-w', '-r', keyFile, '-P', join(folder, 'pid'), '-p', `127.0.0.1:${port}`];
  const daemon = await startDaemon(folder, ['/usr/sbin/dropbear', ...args]);
  return { ...daemon, ...identity(folder, ['127.0.0.1'], port, made.match(/^ssh-ed25519 .*/m)) };
}

export function serverFolder(dir) {
  const folder = mkdtempSync(join(dir, 'server-'));
  chmodSync(folder, 0o755);
  return folder;
}

/** Runs a server that writes `pid` in its folder once it is up. That file lets the run's end stop it. */
export async function startDaemon(folder, [program, ...args], env = process.env) {
  const logFile = join(folder, 'log');
  const log = openSync(logFile, 'a');
  const child = spawn(program, args, { stdio: ['ignore', log, log], detached: true, env });
  let failure = '';
  child.on('error', (error) => (failure = error.message));
  child.on('exit', () => (failure = `it ended: ${readFileSync(logFile, 'utf8')}`));
  child.unref();
  await until(() => failure || existsSync(join(folder, 'pid')));
  if (failure) throw new Error(`${program} did not start (scripts/install-test-tools.sh installs it): ${failure}`);
  return { folder, logFile, stop: () => void child.kill() };
}

function identity(folder, hosts, port, publicKeyLines) {
  const publicKeys = publicKeyLines.map((line) => line.split(' ').slice(0, 2).join(' '));
  const knownHosts = join(folder, 'known_hosts');
  writeFileSync(knownHosts, hosts.flatMap((host) => publicKeys.map((key) => `[${host}]:${port} ${key}\n`)).join(''));
  const listed = spawnSync('ssh-keygen', ['-l', '-f', '-'], { input: publicKeys.join('\n'), encoding: 'utf8' });
  return { port, knownHosts, publicKeys, fingerprints: listed.stdout.match(/SHA256:\S+/g) };
}
