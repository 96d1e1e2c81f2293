import { expect, test } from 'vitest';
import { check } from '../../src/index.ts';
import { project } from '../support/project.ts';

async function faultsOf(yaml) {
  const { diagnostics } = await check('s.yaml', { cwd: project({ 's.yaml': yaml }).dir });
  return diagnostics.map(({ message }) => message);
}

test.for([
  ['print: x, ready: { port: 1 }', /`ready` has no effect/],
  ['local: { command: x, detach: f }, log: f', /`log` has no effect/],
  ['local: { command: x, interactive: true }, broken: { port: 1 }', /`broken` has no effect/],
  ['steps: [local: x], fail_fast: true', /`fail_fast` has no effect/],
  ['local: x, ready: { delay: 1 }', /`port`.*`url`.*`output`/],
  ['local: x, ready: { port: 1, output: a }', /`output` cannot be used together with `port`/],
  ['local: x, ready: { output: a, host: b }', /`host` has no effect/],
  ['local: x, ready: { port: 0 }', /from 1 to 65535/],
  ['local: x, ready: { url: localhost }', /not a URL/],
  ['local: x, ready: { url: "http://a", headers: { "a b": c } }', /name of a header/],
  ['local: x, ready: { output: "(" }', /regular expression|regex|pattern/],
  ['local: x, ready: { port: "${{ absent }}" }', /absent/],
  ['local: x, ready: { port: 1 }, finally: [local: y]', /`finally` cannot be used together with `ready`/],
  ['local: x, ready: { port: 1 }, creates: f', /`creates` cannot be used together with `ready`/],
  ['hosts: all, steps: [{ local: x, ready: { port: 1 }, once: true }]', /`once` cannot be used together with `ready`/],
  ['local: x, log: f, capture: said', /hides the command's output/],
  ['local: x, ready: { output: a }, extract: { key: { patterns: b, secret: true } }', /hides the command's output/],
  ['remote: x, hosts: a, changed_when: "true", notify: serve', /`ready` has no effect/],
])('{ %s } is refused', async ([step, message]) => {
  const tasks = step.includes('serve') ? 'tasks: { local: { serve: { command: x, ready: { port: 1 } } } }' : '';
  const faults = await faultsOf(`hosts: { a: {} }\n${tasks}\nsteps: [{ ${step} }]`);
  expect(faults).toContainEqual(expect.stringMatching(message));
});

test('a log may be the source of a later step', async () => {
  const files = project({
    's.yaml': `
      hosts: { a: { transport: local } }
      steps:
        - { local: echo said, log: said.log }
        - { hosts: a, sftp_copy: { source: said.log, destination: copy } }
    `,
  });
  const { code, stderr } = await files.run('interpret');
  expect([code, files.read('copy')], stderr).toEqual([0, 'said\n']);
});

test('inspect and graph show what a step is watched for', async () => {
  const files = project({
    's.yaml': 'steps: [{ local: x, ready: { port: 81 }, broken: { output: bad }, log: x.log }]',
  });
  const [, bundle] = await files.command('node');
  const { stdout } = await files.scc(['inspect', bundle]);
  expect(stdout).toMatch(/ready:\s+port: 81\s+broken:\s+output:\s+pattern: bad[\s\S]*log: x.log/);
  expect((await files.scc(['graph', 's.yaml'])).stdout).toContain('keeps running');
});

test.for([
  ['local: "./serve &", ready: { port: 1 }', true],
  ['local: "cd web && ./serve | cat &", ready: { port: 1, or_done: true }', true],
  ['task: serve, ready: { port: 1 }', true],
  ['local: "./serve & wait", ready: { port: 1 }', false],
  ['local: "./helper & exec ./serve 2>&1", ready: { port: 1 }', false],
  ['local: "./serve &"', false],
])('{ %s } is said to leave its job behind: %s', async ([step, isLeft]) => {
  const faults = await faultsOf(`tasks: { local: { serve: { command: "./serve &" } } }\nsteps: [{ ${step} }]`);
  expect(faults.some((message) => message.includes('neither waits for the job nor stops it'))).toBe(isLeft);
});
