import { describe, expect, test } from 'vitest';
import { lines, project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

describe('dotenv and <required>', () => {
  const FILES = {
    'orchstep.yml': `
      defaults: { site: quay }
      dotenv: [base.env, beside.env, "{{ vars.site }}.env", "absent.env?", "late.env?"]
      env: { BERTH: <required> }
      tasks:
        main:
          steps: [{ do: 'echo "$BERTH $TIDE $WIND $CRANE $FLAG"' }]
        pilot:
          env: { PILOT: <required> }
          steps: [{ do: echo aboard }]
    `,
    'orchstep_config.yml': 'dotenv: [project.env]',
    'project.env': 'FLAG=red\nTIDE=none',
    'beside.env': 'WIND=west',
    'base.env': 'TIDE=shadowed',
    'environments/base.env': 'TIDE=high\nBERTH=4',
    'environments/quay.env': 'CRANE=tall',
  };

  test('a bare name is in environments/ or else beside the workflow, and only a ? lets it be missing', async () => {
    const { scenario, again, ...run } = await runDialect('interpret', FILES);
    expect(lines(run), run.stderr).toEqual(['4 high west tall red']);
    scenario.write('late.env', 'WIND=north');
    expect(lines(await again([]))).toEqual(['4 high north tall red']);
    expect(await again(['--var', 'site=dock'])).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining('dock.env'),
    });
  });

  test('a required value that is unset or empty stops the run, or the task', async () => {
    const { scenario, again, ...run } = await runDialect('interpret', FILES, ['pilot']);
    expect(run).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('PILOT is required') });
    expect(lines(await again(['pilot'], { env: { PILOT: 'Ida' } }))).toEqual(['aboard']);
    scenario.write('environments/base.env', 'BERTH=');
    expect(await again([])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('BERTH is required'),
    });
  });
});

describe('secrets', () => {
  const FILES = {
    'orchstep.yml': `
      env: { SAFE: north, PASS: "{{ secrets.OUTER }}" }
      secrets:
        OUTER: { env: GATE_WORD }
        USER: { cmd: "sh store $SAFE", field: "{{ result.data.user }}" }
        PIN: { cmd: "sh store $SAFE", field: "{{ result.data.pin }}" }
        BROKEN: { cmd: exit 3 }
        WRONG: { cmd: "sh store $SAFE", field: "{{ result.typo }}" }
      tasks:
        main:
          steps:
            - { name: first, task: open }
            - { do: 'echo "{{ secrets.USER }} $PASS"; echo "{{ secrets.USER }} {{ steps.first.size }} $PASS" > seen' }
        open:
          env: { PIN: "{{ secrets.PIN }}" }
          steps: [{ name: use, do: 'echo "$PIN" >&2; echo \${#PIN}', outputs: { size: "{{ result.stdout }}" } }]
        broken:
          steps: [{ do: 'echo "{{ secrets.BROKEN }}"' }]
        wrong:
          steps: [{ do: 'echo "{{ secrets.WRONG }}"' }]
    `,
    store: `echo "$1" >> asked; echo '{"data":{"user":"keeper","pin":"z9y8"}}'`,
  };
  const env = { GATE_WORD: 'swordfish' };

  test.each(WAYS)('%s: are fetched once, only for the entry point that reads them, and masked', async (way) => {
    const { scenario, again, ...run } = await runDialect(way, FILES, ['-l', 'debug'], { env });
    expect(lines(run), run.stderr).toEqual(['4', '*** ***']);
    expect([scenario.read('seen'), scenario.read('asked')]).toEqual(['keeper 4 swordfish\n', 'north\n']);
    const events = await again(['--format', 'json']);
    expect(events.code, events.stderr).toBe(0);
    expect(run.stderr + events.stdout + events.stderr).not.toMatch(/keeper|z9y8|swordfish/);
  });

  test('one that cannot be had fails before any step', async () => {
    const { again, ...broken } = await runDialect('node', FILES, ['broken'], { env });
    expect(broken).toMatchObject({ code: 1, stdout: '' });
    expect(await again(['wrong'])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('WRONG is empty'),
    });
    expect(await again(['open'], {})).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining('GATE_WORD is required'),
    });
  });

  test('one that is undeclared, written out or lacks its `field` is reported', async () => {
    const said = await diagnose({
      'o.yml': `
        secrets:
          PLAIN: hunter22
          MADE: { task: main }
        tasks:
          main:
            steps:
              - { do: "echo {{ secrets.PLANE }}" }
              - { do: "echo {{ secrets.PLAIN }}" }
              - { do: "echo {{ secrets.MADE }}" }
      `,
    });
    expect(said.match(/^error.*/gm)).toEqual([
      'error[E808]: a secret from a task needs a `field`',
      'error[E808]: there is no secret `PLANE`',
      'error[E808]: the secret `PLAIN` must be a table',
    ]);
    expect(said).not.toContain('hunter22');
  });
});

describe('standard input', () => {
  const FILES = {
    'orchstep.yml': `
      tasks:
        main:
          steps: [{ do: 'echo "{{ stdin.kind }}/{{ stdin }}"' }]
        named:
          steps: [{ do: 'echo "{{ vars.order.kind }} {{ index vars.order.sizes 1 }}"' }]
    `,
  };

  test.each(['interpret', 'node'])('%s: is JSON, YAML or text, and --stdin-var names it', async (way) => {
    const { again, ...json } = await runDialect(way, FILES, [], { stdin: '{"kind":"oak"}\n' });
    expect(lines(json), json.stderr).toEqual(['oak/{"kind":"oak"}']);
    expect(lines(await again([], { stdin: 'kind: ash' }))).toEqual(['ash/{"kind":"ash"}']);
    expect(lines(await again([], { stdin: 'two $(words)\n' }))).toEqual(['/two $(words)']);
    expect(lines(await again([], { stdin: '' }))).toEqual(['/']);
    const named = await again(['named', '--stdin-var', 'order'], { stdin: 'kind: elm\nsizes: [3, 5]\n' });
    expect(lines(named), named.stderr).toEqual(['elm 5']);
  });

  test('a shell bundle is refused, since it would not read it', async () => {
    expect(await diagnose(FILES, { target: 'sh' })).toContain('error[E702]');
  });
});

test("the nearest dir wins whole, and starts in the workflow's folder wherever scc was started", async () => {
  const scenario = project({
    'orchstep.yml': `
      tasks:
        main:
          dir: middle
          steps:
            - { do: basename "$PWD" }
            - { dir: low, then: [{ do: basename "$PWD" }] }
            - { dir: "{{ env.HOME }}", do: basename "$PWD" }
            - { task: other }
        other:
          steps: [{ do: basename "$PWD" }]
    `,
    'middle/file': '',
    'low/file': '',
  });
  const elsewhere = await scenario.scc(['interpret', scenario.path('orchstep.yml')], { cwd: scenario.away });
  for (const run of [await scenario.run('node'), elsewhere])
    expect(lines(run), run.stderr).toEqual(['middle', 'low', 'home', 'project']);
});

test.each([...WAYS, 'sh'])("%s: a command's dir is not added to that of its catch, finally or else", async (way) => {
  const where = '[{ do: \'basename "$(dirname "$PWD")"\' }]';
  const files = {
    'orchstep.yml': `
      tasks:
        main:
          dir: low
          steps:
            - { do: exit 1, catch: ${where}, finally: ${where} }
            - { loop: { items: [1] }, do: exit 1, catch: ${where} }
            - { if: "{{ eq 1 2 }}", do: echo no, else: ${where} }
            - { if: "{{ eq 1 2 }}", then: [{ do: echo no }], else: ${where} }
            - { func: shell, args: { cmd: exit 1, dir: absent }, catch: ${where} }
    `,
    'low/low/file': '',
  };
  const run = await (way === 'sh' ? project(files).run(way) : runDialect(way, files));
  expect(lines(run), run.stderr).toEqual(Array(6).fill('project'));
});

test('a dir on the call of a task is said to have no effect', async () => {
  const workflow = 'tasks: { main: { steps: [{ task: other, dir: low }] }, other: { steps: [{ do: pwd }] } }';
  expect(await diagnose({ 'orchstep.yml': workflow })).toContain('this `dir` does not reach the task');
});
