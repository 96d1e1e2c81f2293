import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lines } from '../support/project.ts';
import { runDialect } from './support.ts';

const NAMES = '{ env: a, host: b, steps: c, loop: d, error: e, attempt: f }';

const FILES = {
  Broker: [
    `variables: ${NAMES}
steps:
  - { name: get, action: checkout }
  - { name: ask, action: ssh, arguments: { command: "echo {{ env }}{{ host }}" }, with: { hosts: scenario_inventory }, capture: { as: r } }
  - { name: tell, action: output, arguments: { content: "{{ r.stdout }} {{ previous_step.status }}" } }
  - { name: back, action: checkin }`,
    ['ab completed'],
  ],
  'net-shell': [
    `variables: ${NAMES}
clients: { here: { execution_method: local } }
pipelines:
  - name: p
    steps:
      - { name: one, servers: [here], script: "echo {{ steps }} >&2", extract: [{ name: got, patterns: [(.)], source: stderr }] }
      - { name: two, script: "echo {{ got }}" }`,
    ['c'],
  ],
  OrchStep: [
    'tasks: { main: { steps: [{ do: "echo {{ vars.env }} {{ env.LANG }}" }] } }',
    ['a C.UTF-8'],
    ['--var', 'env=a'],
  ],
  Plexr: [
    `vars: ${NAMES}
steps:
  - name: one
    command: exit 3
    ignore_failure: true
    retry: { attempts: 2, on_retry: "echo {{.attempt}} {{.retry_count}} {{.error}} {{hasSuffix \\"3\\" .error_message}}" }
    outputs: [{ name: code, from: exit_code }]
  - { name: two, command: "echo {{.code}} {{.steps}} {{env.LANG}}" }`,
    ['f 1 e true', '3 c C.UTF-8'],
  ],
  sflow: [
    `variables: ${NAMES}
workflow: { tasks: [{ name: t, replicas: { count: 1 }, script: [echo $loop $SFLOW_REPLICA_INDEX] }] }`,
    [expect.stringMatching(/d 0$/)],
  ],
};

const broker = `#!/bin/sh\ncase $1 in checkout) echo '[{"name":"box","transport":"local"}]';; *) test "$2" = box;; esac\n`;

test.each(Object.keys(FILES))('%s: a variable may have the name of one of our built-ins', async (tool) => {
  const [file, expected, args] = FILES[tool];
  const run = await runDialect('node', { 's.yaml': file, 'bin/broker': broker }, args, {
    before: (scenario) => chmodSync(scenario.path('bin/broker'), 0o755),
    env: { PATH: `bin:${process.env.PATH}` },
  });
  expect([run.code, lines(run)], run.stderr).toEqual([0, expected]);
});
