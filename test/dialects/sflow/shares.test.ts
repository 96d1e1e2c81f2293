import { expect, test } from 'vitest';
import { printed, runWorkflow } from './support.ts';

const SHOW =
  'script: ["echo $(basename $SFLOW_TASK_OUTPUT_DIR) $SFLOW_TASK_ASSIGNED_NODE_NAMES $CUDA_VISIBLE_DEVICES"]';

async function shares(backend, tasks) {
  const listed = tasks.map((task) => `    - { ${task}, ${SHOW} }\n`).join('');
  const run = await runWorkflow(`backends: [{ name: b, type: local, ${backend} }]\nworkflow:\n  tasks:\n${listed}`);
  return printed(run)
    .map((line) => line.replaceAll('localhost-', '').replaceAll('localhost', '0'))
    .sort();
}

test('GPUs are handed out in the order of the file, and none twice', async () => {
  const given = await shares('nodes: 4, gpus_per_node: 4', [
    'name: all',
    'name: b, replicas: { count: 2, policy: sequential }, resources: { nodes: { count: 1 }, gpus: { count: 1 } }',
    'name: c, depends_on: [b], resources: { gpus: { count: 3 } }',
    'name: d, resources: { gpus: { count: 8 } }',
    'name: e, resources: { nodes: { exclude: [0, 2] } }',
    'name: f, resources: { nodes: { exclude: 0, indices: [0] }, gpus: { count: 1 } }',
  ]);
  expect(given).toEqual(['all 0,1,2,3', 'b_0 0 0', 'b_1 0 1', 'c 1 0,1,2', 'd 2,3 0,1,2,3', 'e 1,3', 'f 1 3']);
});

test('where the GPUs of a node are not known, each replica counts on from the one before', async () => {
  const given = await shares('nodes: 2', ['name: a, replicas: { count: 2 }, resources: { gpus: { count: 2 } }']);
  expect(given).toEqual(['a_0 0,1 0,1', 'a_1 0,1 2,3']);
});

const TRAINING = 'resources: { gpus: { count: 2 } }';

test('when they run out, a task gets those of one that it waits for', async () => {
  const given = await shares('gpus_per_node: 2', [`name: a, ${TRAINING}`, `name: b, depends_on: [a], ${TRAINING}`]);
  expect(given).toEqual(['a 0 0,1', 'b 0 0,1']);
});

test('but never those of a task that keeps running', async () => {
  const { code, stderr } = await runWorkflow(`
backends: [{ name: b, type: local, gpus_per_node: 2 }]
workflow:
  tasks:
    - { name: a, ${TRAINING}, script: [echo up], probes: { readiness: { log_watch: { match_pattern: up } } } }
    - { name: b, depends_on: [a], ${TRAINING}, script: [ls] }`);
  expect([code, stderr]).toEqual([1, expect.stringContaining('b needs 2 GPUs, and so many are not free')]);
});
