import { describe, expect, test } from 'vitest';
import { freePort } from '../support/lab/servers.ts';
import { startSlurm } from '../support/lab/slurm.ts';
import { isRoot, lab } from '../support/lab.ts';
import { lines, project } from '../support/project.ts';
import { COUNT_ALIVE, SERVER, SLEEPER, survivors } from './support.ts';

const BUNDLES = ['node', 'sh'];

test.skipIf(!isRoot).for(BUNDLES)(
  'commands keep running on hosts, under sudo too, and are stopped there (%s)',
  async (target) => {
    const [server, port] = [await lab(), await freePort()];
    const files = project({
      's.yaml': `
      parent: lab.yaml
      hosts:
        a: { host: 127.0.0.1, port: ${server.port} }
        b: { host: 127.0.0.2, port: ${server.port} }
      env: { SCRATCH: "{env:SCRATCH}" }
      steps:
        - local: touch "$SCRATCH/pids" "$SCRATCH/requests"; chmod 666 "$SCRATCH"/*; cp server.cjs "$SCRATCH"
        - { name: web, hosts: a, remote: '${process.execPath} "$SCRATCH/server.cjs" ${port}', ready: { url: "http://127.0.0.1:${port}" } }
        - { name: listed, hosts: b, remote_sudo: [sh, -c, '${SLEEPER}'], ready: { output: up } }
        - hosts: all
          steps:
            - { name: root, remote_sudo: 'id -un; ${SLEEPER}', ready: { output: up }, log: "{env:SCRATCH}/log" }
            - remote: curl -sS http://127.0.0.1:${port}
        - local: ${COUNT_ALIVE}
        - { hosts: b, remote: exit 5 }
    `,
      'lab.yaml': server.parent(),
      'server.cjs': SERVER,
    });
    const result = await files.run(target, server.args, { env: server.env });
    expect(lines(result), result.stderr).toEqual(
      expect.arrayContaining(['[a/root] root', '[b/root] root', '[a] hello', '[b] hello', '[b/listed] up']),
    );
    expect(lines(result).slice(-4)).toEqual(['alive', 'alive', 'gone', 'gone']);
    expect(result.stderr).not.toMatch(/warning|after it was ready/);
    expect([result.code, survivors(files)]).toEqual([1, [false, false, false, false]]);
  },
);

test.for(BUNDLES)('a host whose command fails after it was ready has failed (%s)', async (target) => {
  const files = project({
    's.yaml': `
      hosts: { a: { transport: local }, b: { transport: local } }
      steps:
        - { hosts: all, remote: 'echo up; until [ -e go-\${{ host.name }} ]; do sleep 0.05; done; exit 2', ready: { output: up } }
        - local: touch go-b; sleep 300
    `,
  });
  const { code, stderr } = await files.run(target, ['--report', 'report.json']);
  const { hosts, errors } = JSON.parse(files.read('report.json'));
  expect([code, hosts.map(({ status }) => status)], stderr).toEqual([1, ['done', 'failed']]);
  expect(errors).toMatchObject([{ step: { host: 'b' } }]);
});

describe.skipIf(!isRoot)('on Slurm', () => {
  test.for(BUNDLES)(
    'a server holds its own srun until its node is checked in (%s)',
    async (target, { onTestFinished }) => {
      const [cluster, port] = [await startSlurm(), await freePort()];
      onTestFinished(cluster.stop);
      const files = project({
        's.yaml': `
        providers: { hpc: { type: slurm, nodes: 2, gpus: 2, args: [--exclusive] } }
        env: { SCRATCH: "{env:SCRATCH}" }
        steps:
          - checkout: hpc
          - fail_fast: true
            parallel:
              - { name: monitor, hosts: hpc, remote: '${SLEEPER}', ready: { output: up, count: 2, file: monitor.log }, log: monitor.log }
              - name: server
                needs: monitor
                hosts: n1
                remote: echo "gpu $CUDA_VISIBLE_DEVICES"; node server.cjs ${port}
                resources: { gpus: 1 }
                ready: { port: ${port}, host: [127.0.0.1] }
                broken: { output: Traceback }
              - { name: client, needs: server, hosts: n2, remote: curl -sS http://127.0.0.1:${port} }
          - local: ${COUNT_ALIVE}
          - checkin: hpc
          - local: ${COUNT_ALIVE}
      `,
        'server.cjs': SERVER,
      });
      const result = await files.run(target, [], { env: cluster.env });
      expect(lines(result), result.stderr).toEqual(expect.arrayContaining(['[server/n1] gpu 0', '[client/n2] hello']));
      expect(lines(result).slice(-6)).toEqual(['alive', 'alive', 'alive', 'gone', 'gone', 'gone']);
      expect(result.stderr).not.toContain('warning');
      expect([result.code, cluster.queue()]).toEqual([0, '']);
    },
  );
});
