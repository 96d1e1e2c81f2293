import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lines, project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const STATE = '.plexr_state.json';
const plan = (steps, more = '') =>
  `name: workshop\nversion: 2.1.0\nexecutors: { sh: { type: shell, shell: /bin/false } }\n${more}\nsteps:\n${steps.map((step) => `  - { executor: sh, ${step} }\n`).join('')}`;

const ORDERED = {
  'plan.yml': plan([
    'id: paint, depends_on: [sand, saw], files: [{ path: paint.sh }]',
    'id: saw, files: [{ path: saw.sh, platform: linux }, { path: saw.ps1, platform: windows }, { path: sand.sh, platform: darwin }]',
    'id: sand, skip_if: paint, files: [{ path: sand.sh }]',
    'id: "buy {new}", skip_if: saw, files: [{ path: saw.sh }]',
    'id: never, skip_if: true, files: [{ path: saw.sh }]',
  ]),
  'saw.sh': '#!/bin/sh -e\nfalse\n[[ $BASH_VERSION ]] && echo "saw {plank}"\n',
  'sand.sh': 'echo sand\n',
  'paint.sh': 'echo paint; test -z "$SPILL"\n',
};

test.each([...WAYS, 'sh'])(
  '%s: steps run in order under bash, and a later run skips those that finished',
  async (way) => {
    const spill = { env: { SPILL: 'yes' } };
    const scenario = way === 'sh' && project(ORDERED);
    const first = scenario
      ? { ...(await scenario.run(way, [], spill)), scenario, again: (args) => scenario.run(way, args) }
      : await runDialect(way, ORDERED, [], spill);
    const state = () => JSON.parse(first.scenario.read(STATE));
    expect([first.code, lines(first)], first.stderr).toEqual([1, ['sand', 'saw {plank}', 'paint']]);
    expect(first.stderr).not.toContain('warning');
    expect(state()).toMatchObject({ setup_name: 'workshop', setup_version: '2.1.0', completed_steps: ['sand', 'saw'] });
    expect(await first.again([], {})).toMatchObject({ code: 0, stdout: 'paint\n' });
    expect(state().completed_steps).toEqual(['sand', 'saw', 'paint', 'buy {new}', 'never']);
    expect(statSync(first.scenario.path(STATE)).mode & 0o777).toBe(0o600);
    expect(await first.again([], {})).toMatchObject({ code: 0, stdout: '' });
  },
);

test('the state is beside the plan, and a file is looked for in the working directory first', async () => {
  const scenario = project({
    'plans/plan.yml': plan(['id: a, files: [{ path: both.sh }, { path: beside.sh }]']),
    'both.sh': 'echo working directory',
    'plans/both.sh': 'echo wrong',
    'plans/beside.sh': 'echo beside',
  });
  expect(await scenario.run('interpret', ['-a', '-d'])).toMatchObject({ code: 0, stdout: '' });
  expect(scenario.exists(`plans/${STATE}`)).toBe(false);
  expect(lines(await scenario.run('interpret', ['--auto']))).toEqual(['working directory', 'beside']);
  expect([scenario.exists(`plans/${STATE}`), scenario.exists(STATE)]).toEqual([true, false]);
  expect(lines(await scenario.run('node', [], { cwd: scenario.away }))).toEqual(['working directory', 'beside']);
  expect(statSync(`${scenario.away}/${STATE}`).isFile()).toBe(true);
});

test("another plan's state is kept and warned of, and one that cannot be read runs nothing", async () => {
  const scenario = project({
    ...ORDERED,
    [STATE]: JSON.stringify({ setup_name: 'shed', completed_steps: ['saw'], installed_tools: { lathe: '2' } }),
  });
  const run = await scenario.run('interpret', ['-o', 'sand,saw']);
  expect([run.code, run.stdout], run.stderr).toEqual([0, 'sand\n']);
  expect((await scenario.run('interpret')).stderr).toContain('which another plan began: shed');
  expect(JSON.parse(scenario.read(STATE)).installed_tools).toEqual({ lathe: '2' });
  scenario.write(STATE, '{"completed_st');
  expect(await scenario.run('interpret')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(`${STATE}: mend it, remove it to start again`),
  });
  expect(scenario.read(STATE)).toBe('{"completed_st');
});

test('work_directory, scripts that must run where they lie, and timeout', async () => {
  const files = {
    'plan.yml': plan(
      [
        'id: a, files: [{ path: where.sh }]',
        'id: b, work_directory: ., files: [{ path: tools/own.sh }, { path: made.sh }, { path: slow.sh, timeout: 1 }]',
      ],
      'work_directory: yard',
    ),
    'where.sh': 'echo wrong',
    'yard/where.sh': 'basename "$PWD"; echo "echo made" > ../made.sh',
    'tools/own.sh': 'cat "$(dirname "$0")/note"',
    'tools/note': 'noted\n',
    'slow.sh': 'sleep 60',
  };
  const run = await runDialect('node', files);
  expect([run.code, lines(run)]).toEqual([1, ['yard', 'noted', 'made']]);
  expect(run.stderr).toContain('timed out');
  expect(run.stderr.match(/no bundle carries it/g)).toHaveLength(2);
});

test('mistakes, and keys that Plexr passes over, point into the plan', async () => {
  const files = {
    'plan.yml': `
      name: faulty
      author: me
      executors:
        sh: { type: shell }
        box: { type: docker }
      steps:
        - { id: a, executor: sh, depends_on: [b, c], files: [{ path: ../a.sh }] }
        - { id: b, executor: shh, depends_on: [a], transaction_mode: per-file }
        - { id: b, executor: box, depends-on: [a], files: [{ path: a.sh, timeout: 1m, platform: plan9 }] }
        - { id: d, executor: sh, skip_if: test -f x, check_command: ls, files: [{ path: a.sh, retry: 2 }] }
    `,
    'a.sh': 'true',
  };
  await expect(await diagnose(files)).toMatchFileSnapshot('messages/plexr-executors.txt');
});
