import { expect, test } from 'vitest';
import { project } from '../support/project.ts';

const SCENARIO = `
  name: shop
  description: Deploys the shop
  variables:
    required:
      replicas: { type: integer, default: 2, min: 1, label: Replicas }
      region: { choices: [eu, us] }
      api-key: { secret: true, description: From the vault }
  steps:
    - name: roll out
      tags: [app]
      on-fail: [{ print: undone }]
      steps:
        - { name: start, local: "touch ran {replicas} {region} {api-key}", retry: 2 }
  sequences:
    logs:
      description: Shows the logs
      inputs: { lines: { type: integer, default: 10 } }
      steps: [{ name: tail, print: "{lines}" }]
`;

test('a bundle describes itself, and runs nothing', async () => {
  const made = project({ 's.yaml': SCENARIO });
  const command = await made.command('node');
  const ask = async (...args) => (await made.spawn([...command, ...args]).done).stdout;
  const [own, options] = (await ask('--help')).split('\nOptions:');
  expect(options).toMatch(/-r, --var NAME=VALUE +Give an input its value.*--verify/s);
  expect(own).toMatchInlineSnapshot(`
    "shop: Deploys the shop

    Usage: bundle.cjs [ENTRY] [OPTIONS] [-- ARGS]

    Inputs (--var NAME=VALUE, --var-file FILE or SCC_VAR_NAME):
      replicas <integer>  Replicas (default: 2; min 1)
      region <string>     (required; one of eu, us)
      api-key <string>    From the vault (required; secret)

    Entry points:
      logs               Shows the logs
        lines <integer>  (default: 10)
    "
  `);
  expect(await ask('--list')).toMatchInlineSnapshot(`
    "shop: Deploys the shop

    Inputs:
      replicas <integer>  Replicas (default: 2; min 1)
      region <string>     (required; one of eu, us)
      api-key <string>    From the vault (required; secret)

    Steps:
      1. roll out (steps, tags: app)
         1. start (local, retried)
         on-fail:
           1. print undone (print)

    Entry point logs: Shows the logs
      inputs:
        lines <integer>  (default: 10)
      1. tail (print)
    "
  `);
  const list = JSON.parse(await ask('--list', '--format', 'json'));
  expect(list.inputs[0]).toEqual({
    name: 'replicas',
    type: 'integer',
    label: 'Replicas',
    min: 1,
    default: '2',
    required: false,
  });
  expect(list.entries.map(({ name }) => name)).toEqual([null, 'logs']);
  expect(await ask('-V')).toMatch(/^shop \(scc \d+\.\d+\.\d+\)\n$/);
  expect(made.exists('ran')).toBe(false);
});
