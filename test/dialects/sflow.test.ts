import { describe, expect, test } from 'vitest';
import { startSlurm } from '../support/lab/slurm.ts';
import { isRoot } from '../support/lab.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

/** With `<<` and `>>` for sflow's own braces. */
const braced = (text) => text.replaceAll('<<', '${'.concat('{')).replaceAll('>>', '}}');

const local = braced(
  `
version: "0.1"
variables:
  - { name: WORKERS, type: integer, value: "<< [variables.GPUS // 4, 1] | max >>" }
  - { name: GPUS, type: integer, value: 4 }
  - { name: SIZE, value: 1, domain: [1, 2] }
  - { name: RATE, value: 0.5, domain: [0.5, 0.25] }
  - { name: FLAGS, value: "a  b;c" }
backends: [{ name: here, type: local, nodes: 2, gpus_per_node: 4 }]
artifacts: [{ name: conf, uri: "file://conf.txt", content: "workers=<< WORKERS >>\\n" }]
workflow:
  name: trial
  variables: { HEAD: { value: "<< backends.here.nodes[0].ip_address >>" } }
  tasks:
    - name: report
      depends_on: [sweep]
      script:
        - cat $SFLOW_WORKFLOW_OUTPUT_DIR/serve_*/gpus << artifacts.conf.path >>
        - printf '[%s]' << FLAGS >> "<< FLAGS >>" --at=<< task.serve[1].nodes[0].ip_address >>
        - echo " << workflow.name >> $HEAD $SIZE << task.serve_1.gpus >>"
    - name: serve
      replicas: { count: << WORKERS >> }
      resources: { gpus: { count: 2 } }
      script: [echo $SFLOW_REPLICA_INDEX=$CUDA_VISIBLE_DEVICES > $SFLOW_TASK_OUTPUT_DIR/gpus]
    - name: sweep
      depends_on: [serve]
      replicas: { variables: [SIZE, RATE], policy: sequential }
      script: ["echo $SFLOW_REPLICA_INDEX $SIZE << RATE * SIZE >>"]
`.replace('count: << WORKERS >>', 'count: "<< WORKERS >>"'),
);

describe.each(WAYS)('%s', (way) => {
  test('variables, sweeps, shares and contexts', async () => {
    const set = way === 'converted' ? '--var' : '--set';
    const { stdout, stderr } = await runDialect(way, { 's.yaml': local }, [set, 'GPUS=12', set, 'SIZE=[4,8]']);
    expect(stdout.replace(/^\[(sweep|report)[^\]]*\] /gm, '').split('\n'), stderr).toEqual([
      ...['0 4 2.0', '1 4 1.0', '2 8 4.0', '3 8 2.0', '0=0,1', '1=2,3', '2=0,1', 'workers=3'],
      '[a][b;c][a  b;c][--at=127.0.0.1] trial 127.0.0.1 4 [2, 3]',
      '',
    ]);
    expect(stderr).not.toContain('warning');
  });
});

test('more GPUs than there are stops the run before any task', async () => {
  const { code, stdout, stderr } = await runDialect('node', { 's.yaml': local }, ['--set', 'GPUS=20']);
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toContain('serve needs 2 GPUs, and so many are not free');
});

test.skipIf(!isRoot)('tasks run on the nodes that Slurm gives', { timeout: 90_000 }, async () => {
  const file = braced(`
backends: [{ name: main-cluster, type: slurm, default: true, partition: main, nodes: 2, gpus_per_node: 1, time: "00:05:00" }]
workflow:
  name: spread
  tasks:
    - name: worker
      replicas: { count: 2 }
      resources: { nodes: { count: 1 }, gpus: { count: 1 } }
      script: [echo worker $SFLOW_REPLICA_INDEX $SLURMD_NODENAME $CUDA_VISIBLE_DEVICES]
    - name: all
      depends_on: [worker]
      resources: { nodes: { count: 2 } }
      script: ["echo all $SLURM_NODEID $SLURMD_NODENAME $SFLOW_TASK_ASSIGNED_NODE_NAMES << task.worker[1].nodes[0].ip_address >>"]
`);
  const slurm = await startSlurm();
  try {
    const { stdout, stderr } = await runDialect('node', { 's.yaml': file }, [], { env: slurm.env });
    expect(
      stdout
        .replace(/^\[.*\] /gm, '')
        .trim()
        .split('\n')
        .sort(),
      stderr,
    ).toEqual(['all 0 n1 n1,n2 127.0.0.1', 'all 1 n2 n1,n2 127.0.0.1', 'worker 0 n1 0', 'worker 1 n2 0']);
    expect(slurm.queue()).toBe('');
  } finally {
    slurm.stop();
  }
});

test('mistakes and refusals point into the file', async () => {
  const file = braced(`variables: { A: "<< B >>", B: "<< A >>", C: "<< task.t.gpus >>", D: { type: text } }
operators: [{ name: box, type: docker }]
artifacts: [{ name: model, uri: "s3://models/small" }]
workflow:
  tasks:
    - name: t
      probes: { readiness: {} }
      depends_on: [tt]
      script: ["echo << variables.E >>", "echo << workflow.id >>", { echo a: b }]
`);
  expect(await diagnose({ 's.yaml': file })).toMatchSnapshot();
});
