import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { symlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { inject } from 'vitest';
import { freePort, serverFolder, startDaemon } from './servers.ts';
import { until } from './wait.ts';

/** A cluster on loopback with the nodes n1 and n2, of two CPUs, 1 GB and one make-believe GPU each. It needs root. */
export async function startSlurm() {
  const dir = inject('labDir');
  const [munge, controller] = [serverFolder(dir), serverFolder(dir)];
  const nodes = { n1: serverFolder(dir), n2: serverFolder(dir) };
  // Slurm's programs look for a cluster through DNS when they are given no configuration.
  const env = { SLURM_CONF: join(controller, 'slurm.conf') };
  const fullEnv = { ...process.env, ...env };
  const ask = (program, ...args) => execFileSync(program, args, { env: fullEnv, encoding: 'utf8' }).trim();

  const lines = [
    'ClusterName=test',
    `SlurmctldHost=${hostname().split('.')[0]}(127.0.0.1)`,
    `SlurmctldPort=${await freePort()}`,
    `SlurmctldPidFile=${controller}/pid`,
    `StateSaveLocation=${controller}`,
    `SlurmdPidFile=${controller}/%n/pid`,
    `SlurmdSpoolDir=${controller}/%n`,
    `AuthInfo=socket=${munge}/socket`,
    ...['SlurmUser=root', 'ProctrackType=proctrack/linuxproc', 'TaskPlugin=task/none', 'MpiDefault=none'],
    ...['CommunicationParameters=NoCtldInAddrAny,NoInAddrAny', 'SlurmdParameters=config_overrides'],
    ...['SelectType=select/cons_tres', 'SelectTypeParameters=CR_CPU_Memory', 'GresTypes=gpu', 'MailProg=/bin/true'],
    'DefMemPerCPU=100',
    'PartitionName=main Nodes=ALL Default=YES State=UP',
  ];
  for (const [name, folder] of Object.entries(nodes)) {
    symlinkSync(folder, join(controller, name));
    lines.push(
      `NodeName=${name} NodeHostname=localhost NodeAddr=127.0.0.1 Port=${await freePort()} CPUs=2 RealMemory=1000 Gres=gpu:1`,
    );
  }
  writeFileSync(env.SLURM_CONF, `${lines.join('\n')}\n`);
  writeFileSync(join(controller, 'gres.conf'), 'Name=gpu File=/dev/zero\n');
  writeFileSync(join(munge, 'key'), randomBytes(128), { mode: 0o600 });

  const mungeFiles = ['key', 'pid', 'seed'].map((name) => `--${name}-file=${munge}/${name}`);
  const daemons = [
    await startDaemon(munge, [
      '/usr/sbin/munged',
      '--foreground',
      '--force',
      `--socket=${munge}/socket`,
      ...mungeFiles,
    ]),
    await startDaemon(controller, ['/usr/sbin/slurmctld', '-D', '-f', env.SLURM_CONF], fullEnv),
  ];
  for (const [name, folder] of Object.entries(nodes)) {
    const args = ['-D', '-N', name, '-f', env.SLURM_CONF, '-L', join(folder, 'log')];
    daemons.push(await startDaemon(folder, ['/usr/sbin/slurmd', ...args], fullEnv));
  }
  const states = () => spawnSync('sinfo', ['-h', '-o', '%D %t'], { env: fullEnv, encoding: 'utf8' }).stdout;
  await until(() => states() === '2 idle\n');

  return {
    env,
    ask,
    /** The jobs that are running or waiting. */
    queue: () => ask('squeue', '--noheader', '--states=PENDING,RUNNING', '--format=%T'),
    stop() {
      for (const daemon of daemons.reverse()) daemon.stop();
    },
  };
}
