import { expect, test } from 'vitest';
import { freePort } from '../../support/lab/servers.ts';
import { startSlurm } from '../../support/lab/slurm.ts';
import { isRoot } from '../../support/lab.ts';
import { runDialect } from '../support.ts';
import { braced, printed, runWorkflow } from './support.ts';

/** Answers a POST of "ping" with 200, and all else with 500. */
const SERVER = `
require('http').createServer(async (request, response) => {
  const body = Buffer.concat(await request.toArray());
  response.writeHead(request.method === 'POST' && \`\${body}\` === 'ping' ? 200 : 500).end('served');
}).listen(process.argv[2], '127.0.0.1');
`;
const NODE = process.execPath;
const ASK = `${NODE} -e 'fetch(process.argv[1]).then((answer) => answer.text()).then(console.log)'`;

test.each(['node', 'converted'])(
  'a task that is ready releases the others, and is stopped at the end (%s)',
  async (way) => {
    const file = braced(`
variables: { PORT: { value: ${await freePort()} }, WORD: { value: ping } }
workflow:
  tasks:
    - name: server
      script: ["sleep 0.3", "echo 'up (1.0)' >&2", "${NODE} server.cjs $PORT"]
      probes: { readiness: { tcp_port: { port: "<< PORT >>" }, interval: 1 } }
    - name: poster
      script: [sleep 600]
      probes: { readiness: { http_post: { url: "http://127.0.0.1:<< PORT >>/", body: "<< WORD >>" }, interval: 1 } }
    - name: watcher
      script: [sleep 600]
      probes: { readiness: { log_watch: { logger: server, regex_pattern: "up (1.0)" }, interval: 1 } }
    - name: workers
      replicas: { count: 2 }
      script: ["echo rank 1 >&2", "sleep 0.3", "touch worker$SFLOW_REPLICA_INDEX", "echo rank 2 >&2", "sleep 600"]
      probes: { readiness: { log_watch: { match_pattern: 're:rank \\d', match_count: 2 }, interval: 1 } }
    - name: brief
      script: ["true"]
      probes: { readiness: { log_watch: { match_pattern: never } } }
    - name: client
      depends_on: [server, poster, watcher, workers, brief]
      script:
        - echo worker?
        - ${ASK} http://127.0.0.1:$PORT/
`);
    expect(printed(await runDialect(way, { 's.yaml': file, 'server.cjs': SERVER }))).toEqual([
      'worker0 worker1',
      'served',
    ]);
  },
);

test.each([
  ['exits', 'script: [exit 3]'],
  [
    'trips its failure probe',
    'script: [echo Traceback, sleep 600], probes: { failure: { log_watch: { match_pattern: Traceback }, failure_threshold: 1, interval: 1 } }',
  ],
])('a task that %s stops the others', async (_, bad) => {
  const { code, stdout } = await runWorkflow(`
workflow:
  tasks:
    - { name: bad, ${bad} }
    - { name: slow, script: [sleep 600, echo finished] }`);
  expect([code, stdout.includes('finished')]).toEqual([1, false]);
});

test('a failure probe ends one attempt, which is warned of', async () => {
  const run = await runWorkflow(`
workflow:
  tasks:
    - name: t
      retries: { count: 1, interval: 0 }
      script: ["test -e tried || { touch tried; echo Traceback; sleep 600; }", echo well]
      probes: { failure: { log_watch: { match_pattern: Traceback }, failure_threshold: 1, interval: 1 } }`);
  expect(printed(run)).toEqual(['Traceback', 'well']);
  expect(run.stderr).toContain('where sflow would end the run');
});

test('a task that fails after it was ready is not started again, and its `retries` are warned of', async () => {
  const { code, stdout, stderr } = await runWorkflow(`
workflow:
  tasks:
    - name: server
      retries: { count: 2, interval: 0 }
      script: [echo up, "until [ -e go ]; do sleep 0.05; done", exit 3]
      probes: { readiness: { log_watch: { match_pattern: up }, interval: 1 } }
    - { name: client, depends_on: [server], script: [touch go, sleep 600] }`);
  expect([code, stdout]).toEqual([1, '[server] up\n']);
  expect(stderr).toContain('where sflow would start it again');
});

test.skipIf(!isRoot)('tasks and probes run on the nodes that Slurm gives', { timeout: 90_000 }, async () => {
  const port = await freePort();
  const file = braced(`
backends: [{ name: main-cluster, type: slurm, default: true, partition: main, nodes: 2, gpus_per_node: 1, time: "00:05:00", extra_args: [--exclusive] }]
operators: [{ name: ranks, type: srun, ntasks_per_node: 2 }, { name: here, type: bash }]
workflow:
  name: spread
  tasks:
    - name: warm
      operator: ranks
      script: [echo warm $SLURM_PROCID $SLURMD_NODENAME, sleep 600]
      probes: { readiness: { log_watch: { match_pattern: warm, match_count: 4 }, interval: 1 } }
    - name: server
      depends_on: [warm]
      resources: { nodes: { indices: [1] } }
      script: ["${NODE} server.cjs ${port}"]
      probes: { readiness: { tcp_port: { port: ${port} }, interval: 1 } }
    - name: worker
      replicas: { count: 2 }
      resources: { nodes: { count: 1 }, gpus: { count: 1 } }
      script: [echo worker $SFLOW_REPLICA_INDEX $SLURMD_NODENAME $CUDA_VISIBLE_DEVICES]
    - name: all
      depends_on: [worker]
      script: ["echo all $SLURM_NODEID $SLURMD_NODENAME $SFLOW_TASK_ASSIGNED_NODE_NAMES $CALLERS"]
    - name: client
      operator: here
      depends_on: [server]
      script:
        - echo client$SLURMD_NODENAME $(${ASK} http://<< task.server.nodes[0].ip_address >>:${port}/)
`);
  const slurm = await startSlurm();
  try {
    const env = { ...slurm.env, CALLERS: 'passed' };
    const run = await runDialect('node', { 's.yaml': file, 'server.cjs': SERVER }, [], { env });
    const wanted = [
      ...['0: all 0 n1 n1,n2 passed', '0: warm 0 n1', '0: worker 0 n1 0', '0: worker 1 n2 0'],
      ...['1: all 1 n2 n1,n2 passed', '1: warm 1 n1', '2: warm 2 n2', '3: warm 3 n2', 'client served'],
    ];
    expect(printed(run).sort()).toEqual(wanted);
    expect(slurm.queue()).toBe('');

    slurm.ask('salloc', '--no-shell', '--quiet', '--nodes=2', '--exclusive');
    const job = slurm.ask('squeue', '--noheader', '--states=RUNNING', '--format=%i');
    expect(printed(await run.again([], { env: { ...env, SLURM_JOB_ID: job } })).sort()).toEqual(wanted);
    expect(slurm.queue()).toBe('RUNNING');
    slurm.ask('scancel', job);
  } finally {
    slurm.stop();
  }
});
