import { expect, test } from 'vitest';
import { project } from '../../support/project.ts';
import { braced, printed } from './support.ts';

const files = () =>
  project({
    'site.yaml': 'version: "0.1"\nvariables: [{ name: WHO, value: site }, { name: HOW, value: well }]',
    'main.yaml': braced(`
workflow:
  name: parts
  tasks:
    greet: { depends_on: [setup, extra_1], script: ["echo << WHO >> $HOW"] }`),
    'more/last.yaml': 'variables: { WHO: last }\nworkflow: { tasks: [{ name: setup, script: [echo setup] }] }',
    'other.yaml': 'workflow: { name: other, tasks: [{ name: greet, script: [ls] }] }',
    'native.yaml': 'steps: [{ local: ls }]',
  });
const ALL = ['-f', 'site.yaml', '--file=main.yaml', '-f', 'more/last.yaml', '-M', 'extra_[0-9]*'];

test('several files are one workflow, in which the later definition wins', async () => {
  const parts = files();
  expect(printed(await parts.scc(['run', ...ALL, '--set', 'HOW=badly']))).toEqual(['setup', 'last badly']);
  expect(await parts.scc(['check', ...ALL])).toMatchObject({ code: 0 });
  await parts.scc(['build', ...ALL, '-o', 'whole.cjs']);
  expect(printed(await parts.spawn([process.execPath, 'whole.cjs']).done)).toEqual(['setup', 'last well']);
  await parts.scc(['convert', ...ALL, '-o', 'whole.toml']);
  expect(printed(await parts.scc(['run', 'whole.toml']))).toEqual(['setup', 'last well']);
});

test('after a named file, -f adds to it, or is the value of an input', async () => {
  const parts = files();
  expect(printed(await parts.scc(['run', 'site.yaml', '-f', 'main.yaml', ...ALL.slice(3)]))).toEqual([
    'setup',
    'last well',
  ]);
  parts.write(
    'broker.yaml',
    'variables: { HOW: a, WHAT: b }\nsteps: [{ name: Tell, action: output, arguments: { content: "rm {{ HOW }} {{ WHAT }}" } }]',
  );
  expect(printed(await parts.scc(['run', 'broker.yaml', '--HOW', '-f', '--WHAT', 'old']))).toEqual(['rm -f old']);
});

test.each([
  [ALL.slice(0, -2), /there is no task `extra_1`\n.*main\.yaml:4/],
  [[...ALL, '-f', 'other.yaml'], /an earlier file has `name: parts`\n.*other\.yaml:1[\s\S]*already a task `greet`/],
  [[...ALL.slice(0, -1), 'extra_[9-0]'], /there is no task `extra_1`/],
  [['-f', 'site.yaml', '-f', 'site.yaml'], /`workflow` needs `tasks`/],
  [[...ALL, '-f', 'absent.yaml'], /absent\.yaml/],
  [['--from', 'native', '-f', 'native.yaml', '-f', 'site.yaml'], /only sflow's files are merged/],
])('%j is refused', async (args, message) => {
  expect(await files().scc(['check', ...args])).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
