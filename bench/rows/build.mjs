import assert from 'node:assert/strict';
import { mkdtempSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const HOST = { server: { host: 'web.invalid' }, credentials: { username: 'deploy' } };

const buildTime = (work, hole, bar, aim) => ({
  work,
  against: 'node -e 0',
  unit: 'ms',
  bar,
  aim,
  rounds: 15,
  async setUp(bench) {
    const source = join(mkdtempSync(join(bench.dir, 'row-')), 'scenario.yaml');
    const steps = Array.from({ length: 10 }, (_, index) => `  - remote_sudo: scale web${index} ${hole}\n`);
    const variables = 'variables: { required: { replicas: { type: integer, default: 2 } } }';
    writeFileSync(source, `server: { host: web.invalid }\n${variables}\nsteps:\n${steps.join('')}`);
    return {
      async scc() {
        const bundle = join(dirname(source), 'bundle.cjs');
        const { ms } = await bench.run([...bench.scc, 'build', source, '-o', bundle]);
        assert.match((await bench.run([process.execPath, bundle, '--verify'])).stdout, /^ok/);
        return ms;
      },
      baseline: async () => (await bench.run([process.execPath, '-e', '0'])).ms,
    };
  },
});

const size = (work, scenario, bar) => ({
  work,
  unit: 'kB',
  bar,
  rounds: 1,
  setUp: (bench) => ({ scc: async () => statSync((await bench.build(scenario)).at(-1)).size / 1000 }),
});

const WITH_LOGIC = {
  variables: { required: { version: { default: '1' } } },
  steps: [
    { local: 'echo {version}', capture: 'said', retry: 2 },
    { for_each: [1, 2], print: '${{ said.toUpperCase() }} {item}' },
    { parallel: [{ local: 'true' }, { set: { count: 1 } }] },
    { assert: '${{ count === 1 }}' },
  ],
};

export default [
  buildTime('scc build without expressions', '{replicas}', 6, 3),
  buildTime('scc build with expressions', '${{ replicas * 2 }}', 15, 5),
  size('size of a local-only bundle', { steps: [{ local: 'echo done' }] }, 250),
  size('the same with an input, a loop, a retry, branches and expressions', WITH_LOGIC, 250),
  size('size of a bundle with SSH', { ...HOST, steps: [{ remote_sudo: 'id' }] }, 700),
];
