import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { until } from './lab/wait.ts';
import { makeControlGroups, removeControlGroup } from './machine/control-groups.ts';

const script = (name) => join(import.meta.dirname, 'machine', name);

const PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';

/** How each image of machine/build-images.sh starts, and a command that succeeds once it has. */
const SYSTEMS = {
  systemd: { init: ['--boot'], ready: 'systemctl is-active multi-user.target && systemctl is-active ssh' },
  openrc: { init: ['--as-pid2', 'sh', '-c', 'openrc default; touch /run/up; exec sleep 1d'], ready: 'test -e /run/up' },
  busybox: { init: ['--as-pid2', 'sh', '-c', 'touch /run/up; exec sleep 1d'], ready: 'test -e /run/up' },
};

/**
 * Boots a fresh machine, which is thrown away after the test. It needs root: guard with `test.skipIf(!isRoot)`.
 * Its network holds only itself, so a run that is to reach it starts through `run` or `reaching`.
 * Outside a test, `atEnd` is given the function that throws it away.
 */
export async function machine(system = 'systemd', atEnd = onTestFinished) {
  const images = execFileSync('sh', [script('build-images.sh')], { encoding: 'utf8' }).trim();
  const { holder, log } = start(join(images, system), SYSTEMS[system].init, atEnd);
  const entrance = () => [
    'nsenter',
    `--target=${initOf(holder.pid)}`,
    '--all',
    'env',
    '-i',
    `PATH=${PATH}`,
    'HOME=/root',
  ];
  const attempt = (code) => {
    const [program, ...words] = entrance();
    return spawnSync(program, [...words, 'sh', '-ec', `umask 022; ${code}`], { encoding: 'utf8' });
  };
  await until(() => {
    if (holder.exitCode !== null) throw new Error(`the machine did not boot:\n${log()}`);
    return initOf(holder.pid) && attempt(SYSTEMS[system].ready).status === 0;
  });

  const self = {
    /** Runs shell code inside as root, and gives its stdout. It throws if the code fails. */
    sh(code) {
      const { status, stdout, stderr } = attempt(code);
      if (status !== 0) throw new Error(`${code}\nended with ${status}:\n${stdout}${stderr}`);
      return stdout;
    },
    /** Its files, accounts, packages, services, mounts and network settings, a line each. */
    state: () => self.sh(readFileSync(script('describe.sh'), 'utf8')).split('\n'),
    /** Gives it this machine's Python, for Ansible. Under /usr that is no part of its state. */
    lendPython() {
      const copy =
        'tar -cf - usr/bin/python3* usr/lib/python3.* usr/lib/python3/dist-packages/apt* | tar -C "$0" -xf -';
      execFileSync('sh', ['-ec', copy, self.path('/')], { cwd: '/' });
    },
    /** One of its paths, as this machine reaches it. */
    path: (name) => `/proc/${initOf(holder.pid)}/root${name}`,
    /** Its network namespace. */
    network: `/proc/${holder.pid}/ns/net`,
    /** The command line, run inside as root. */
    inside: (argv) => [...entrance(), ...argv],
    /** The folder of the images, with the login's `key`. */
    images,
    /** The package files that its apt can install. */
    debs: join(images, 'debs'),
    /** A scenario that names it, to be saved as `machine.yaml` and used as `parent`. Only systemd's has sshd and sudo. */
    parent: () =>
      JSON.stringify(
        system === 'systemd'
          ? { server: { host: '127.0.0.1' }, credentials: { username: 'admin', private_key: join(images, 'key') } }
          : { server: { transport: entrance() } },
      ),
    /** The arguments that make a run trust it. */
    args: ['--known-hosts', join(images, 'known_hosts')],
    /** The command line, run here but in the machine's network, where 127.0.0.1:22 is its sshd. */
    reaching: (argv) => ['nsenter', `--net=/proc/${holder.pid}/ns/net`, ...argv],
    /** As a project's `start` and `run`, with the project's `machine.yaml` written first. */
    async start(project, target, args = [], options = {}) {
      project.write('machine.yaml', self.parent());
      const command = await project.command(target, options.build);
      return project.spawn(self.reaching([...command, ...self.args, ...args]), options);
    },
    run: async (project, target, args, options) => (await self.start(project, target, args, options)).done,
  };
  return self;
}

function start(image, init, atEnd) {
  const folder = mkdtempSync(join(tmpdir(), 'scc-machine-'));
  const groups = makeControlGroups(basename(folder));
  const joinGroups = groups.map((group) => `echo $$ >'${group}/cgroup.procs'`).join('; ');
  // It dies with this process, however that ends.
  const isolated = 'setpriv --pdeathsig KILL unshare --mount --net --pid --mount-proc --kill-child';
  const words = ['-ec', `${joinGroups}; exec ${isolated} sh "$@"`, 'sh', script('boot.sh'), image, folder, ...init];
  const holder = spawn('sh', words, { stdio: ['ignore', 'ignore', 'pipe'], env: { PATH } });
  let log = '';
  holder.stderr.on('data', (data) => {
    log += data;
  });
  atEnd(async () => {
    holder.kill('SIGKILL');
    await until(() => groups.every(removeControlGroup));
    rmdirSync(folder);
  });
  return { holder, log: () => log };
}

/** The machine's first process is below unshare, boot.sh and systemd-nspawn. Undefined while it boots. */
function initOf(holder) {
  const childOf = (pid) => pid && spawnSync('pgrep', ['--newest', '--parent', pid], { encoding: 'utf8' }).stdout.trim();
  const init = childOf(childOf(childOf(`${holder}`)));
  return init && hasOwnRoot(init) ? init : undefined;
}

/** For a moment a new first process still has this machine's files, and nothing may be run in it then. */
const hasOwnRoot = (pid) => existsSync(`/proc/${pid}/root/.throw-away`);
