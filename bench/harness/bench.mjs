import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { addAccount, isRoot, removeAccounts } from '../../test/support/lab/accounts.ts';
import { makeKey, startSshd } from '../../test/support/lab/servers.ts';

const SCC = fileURLToPath(new URL('../../dist/scc.cjs', import.meta.url));

/** What rows work with. All that it makes is removed when the process ends. */
export function openBench() {
  const dir = mkdtempSync(join(tmpdir(), 'scc-bench-'));
  chmodSync(dir, 0o755);
  const started = [];
  process.on('exit', () => {
    for (const { stop } of started) stop();
    removeAccounts(dir);
    rmSync(dir, { recursive: true, force: true });
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

  // Settings such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS would slow one side, or flatter a ratio.
  const env = { PATH: process.env.PATH, HOME: dir };
  const run = (argv, options) => timed(argv, { cwd: dir, env, ...options });
  let server;
  return {
    dir,
    env,
    scc: [process.execPath, SCC],
    /** Gives `{ ms, stdout, stderr }`, and throws unless the command succeeds. `stdin` is text. */
    run,
    /** Also gives `megabytes`, the most memory that the command held. */
    async runWatched(argv) {
      const report = join(dir, 'memory');
      const result = await run(['/usr/bin/time', '-f', '%M', '-o', report, ...argv]);
      return { ...result, megabytes: (Number(readFileSync(report, 'utf8')) * 1024) / 1e6 };
    },
    /** Also gives `cpuMs`, the processor time of the command and of all that it waited for. */
    async runForCpu(argv) {
      const report = join(dir, 'time');
      const result = await run(['/usr/bin/time', '-f', '%U %S', '-o', report, ...argv]);
      const [user, system] = readFileSync(report, 'utf8').split(' ').map(Number);
      return { ...result, cpuMs: (user + system) * 1000 };
    },
    /** Compiles a scenario, given as data, and gives the command line that runs its bundle. */
    async build(scenario, target = 'node') {
      const source = join(mkdtempSync(join(dir, 'row-')), 'scenario.yaml');
      const bundle = source.replace(/yaml$/, target === 'node' ? 'cjs' : 'sh');
      writeFileSync(source, JSON.stringify(scenario));
      await run([process.execPath, SCC, 'build', source, '--target', target, '-o', bundle]);
      return [target === 'node' ? process.execPath : 'sh', bundle];
    },
    /** The test lab's OpenSSH server, with an account that has sudo without a password. */
    server() {
      server ??= startServer(dir, started);
      return server;
    },
  };
}

async function startServer(dir, started) {
  if (!isRoot) throw new Error('this row makes an account with sudo, so it needs root');
  const key = makeKey(join(dir, 'key'));
  const account = addAccount(dir, { key, password: crypto.randomUUID(), sudoers: ['%u ALL=(ALL) NOPASSWD: ALL'] });
  const sshd = await startSshd(dir, { key, addresses: 10 });
  started.push(sshd);
  const settings = [
    `UserKnownHostsFile=${sshd.knownHosts}`,
    `Port=${sshd.port}`,
    `User=${account.name}`,
    `IdentityFile=${key}`,
    'BatchMode=yes',
  ];
  return {
    ...sshd,
    account,
    /** For a scenario. */
    credentials: { username: account.name, private_key: key },
    host: (index = 0) => ({ host: `127.0.0.${(index % 10) + 1}`, port: sshd.port }),
    /** For a bundle. */
    args: ['--known-hosts', sshd.knownHosts],
    /** For an ssh_config. */
    sshSettings: settings,
    /** For `ssh` and `scp`. */
    sshOptions: ['-F', '/dev/null', ...settings.flatMap((setting) => ['-o', setting])],
  };
}

async function timed([program, ...args], { stdin, ...options }) {
  const began = performance.now();
  const child = spawn(program, args, options);
  const said = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (data) => (said[stream] += data));
  child.stdin.on('error', () => {}).end(stdin);
  const [code] = await once(child, 'close');
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} ended with ${code}:\n${said.stderr.slice(-2000)}`);
  return { ms: performance.now() - began, ...said };
}
