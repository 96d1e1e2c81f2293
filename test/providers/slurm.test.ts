import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { startSlurm } from '../support/lab/slurm.ts';
import { isRoot, until } from '../support/lab.ts';
import { project, RUNTIMES } from '../support/project.ts';

const scenario = (steps, settings = 'nodes: 2') => `providers:\n  hpc: { type: slurm, ${settings} }\nsteps:\n${steps}`;

describe.skipIf(!isRoot)('a Slurm provider', () => {
  let cluster: Awaited<ReturnType<typeof startSlurm>>;
  beforeAll(async () => {
    cluster = await startSlurm();
    return cluster.stop;
  });
  const start = (text, target) => project({ 's.yaml': text }).start(target, [], { env: cluster.env });

  test.for(RUNTIMES)(
    'runs steps and transfers on its nodes, gives a step its resources, and releases after a failure (%s)',
    async (target) => {
      const data = randomBytes(300_000);
      const steps = `
  - checkout: hpc
  - hosts: hpc
    remote: echo "$SLURMD_NODENAME \${PRIVATE-unset} $(squeue -h -j "$SLURM_JOB_ID" -o %l)"
  - hosts: n2
    steps:
      - remote: echo "$SLURMD_NODENAME $SLURM_CPUS_PER_TASK gpu=$CUDA_VISIBLE_DEVICES"
        resources: { cpus: 2, gpus: 1 }
      - sftp_copy: { source: data, destination: "{env:SCRATCH}/data" }
      - sftp_fetch: { source: "{env:SCRATCH}/data", destination: back }
      - remote: exit 7
`;
      const settings = 'nodes: 2, partition: main, time: 1h, gpus: 2, args: [--exclusive]';
      const files = project({ 's.yaml': scenario(steps, settings), data });
      const { code, stdout, stderr } = await files.run(target === 'sh' ? target : 'node', [], {
        env: { ...cluster.env, PRIVATE: 'leaked' },
      });
      expect(stderr).toContain('exited with code 7');
      expect(
        stdout
          .replace(/^\[n\d\] /gm, '')
          .split('\n')
          .sort(),
      ).toEqual(['', 'n1 unset 1:00:00', 'n2 2 gpu=0', 'n2 unset 1:00:00']);
      expect(readFileSync(files.path('back')).equals(data)).toBe(true);
      expect([code, cluster.queue()]).toEqual([1, '']);
    },
  );

  test.for(RUNTIMES)('inventory() has the address and the GPUs of each node (%s)', async (target) => {
    const steps = '  - checkout: hpc\n  - print: ${{ inventory("hpc").map(h => [h.name, h.ip, h.gpus]) }}\n';
    const { stdout, stderr } = await (await start(scenario(steps, 'nodes: 2, gpus: 2'), target)).done;
    expect(stdout, stderr).toBe('[["n1","127.0.0.1",1],["n2","127.0.0.1",1]]\n');
  });

  test.for(RUNTIMES)('takes the nodes of a job that is running, and leaves it running (%s)', async (target) => {
    cluster.ask('salloc', '--no-shell', '--quiet', '--nodelist=n2');
    const job = cluster.ask('squeue', '--noheader', '--states=RUNNING', '--format=%i');
    try {
      const steps = `
  - checkout: hpc
  - { hosts: hpc, remote: 'echo $SLURMD_NODENAME $SLURM_JOB_ID \${{ inventory("hpc")[0].job }}' }
`;
      const { code, stdout, stderr } = await (await start(scenario(steps, `nodes: 2, job: "${job}"`), target)).done;
      expect([code, stdout.replace('[n2] ', ''), cluster.queue()], stderr).toEqual([
        0,
        `n2 ${job} ${job}\n`,
        'RUNNING',
      ]);
    } finally {
      cluster.ask('scancel', job);
      await until(() => cluster.queue() === '');
    }
  });

  test.for(RUNTIMES.flatMap((target) => ['SLURM_MEM_PER_NODE', 'SLURM_MEM_PER_CPU'].map((memory) => [target, memory])))(
    'steps with resources run side by side, and beside a plain one (%s, with %s)',
    async ([target, memory]) => {
      const meet = (own) =>
        `remote: 'cd $SCRATCH; touch ${own}; until test -e a -a -e b -a -e c; do sleep 0.1; done', timeout: 60s`;
      const steps = `
  - checkout: hpc
  - hosts: hpc
    env: { SCRATCH: "{env:SCRATCH}" }
    parallel:
      - { ${meet('a')}, resources: { cpus: 1 } }
      - { ${meet('b')}, resources: { cpus: 1, gpus: 1 } }
      - { ${meet('c')} }
`;
      const files = project({ 's.yaml': scenario(steps, 'nodes: 1, gpus: 1, args: [--ntasks=2, --mem=500]') });
      // A run that is itself in a job inherits these, and srun would ask for that much each time.
      const { code, stderr } = await files.run(target, [], { env: { ...cluster.env, [memory]: '400' } });
      expect(code, stderr).toBe(0);
    },
  );

  test.for(RUNTIMES)('holds nothing after Ctrl-C, in a step or in the queue, or after a kill (%s)', async (target) => {
    const steps = `
  - checkout: hpc
  - hosts: n1
    remote: trap 'echo told to stop; exit' TERM; echo "$SLURMD_NODENAME is busy"; sleep 60 & wait
    resources: { cpus: 2 }
`;
    const text = scenario(steps, 'nodes: 2, args: [--exclusive]');
    const first = await start(text, target);
    await first.sees('n1 is busy');
    const second = await start(text, target);
    await second.sees('is waiting for nodes');
    second.child.kill('SIGINT');
    expect([(await second.done).code, cluster.queue()]).toEqual([130, 'RUNNING']);
    first.child.kill('SIGINT');
    expect(await first.done).toMatchObject({ code: 130, stdout: expect.stringContaining('told to stop') });
    expect(cluster.queue()).toBe('');

    const killed = await start(text, target);
    await killed.sees('n1 is busy');
    killed.child.kill('SIGKILL');
    await until(() => cluster.queue() === '');
  });

  test.for(RUNTIMES)('keeps an allocation when told to, and passes on a refusal (%s)', async (target) => {
    const steps = `
  - checkout: { provider: hpc, keep: true, with: { nodes: 1 } }
  - checkout: { provider: hpc, with: { partition: absent } }
`;
    const { code, stderr } = await (await start(scenario(steps), target)).done;
    expect(stderr).toMatch(/Slurm gave hpc no nodes: invalid partition specified: absent/);
    expect([code, cluster.queue()]).toEqual([1, 'RUNNING']);
    cluster.ask('scancel', /`scancel (\d+)` ends it/.exec(stderr)[1]);
  });
});
