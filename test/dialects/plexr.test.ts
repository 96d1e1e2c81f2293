import { expect, test } from 'vitest';
import { lines } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const FILES = {
  'plan.yml': `
    name: Harvest
    version: "1.0"
    vars:
      tools: { apple: ladder }
      rows: [1, 2]
      pause: 10ms
    steps:
      - name: Report rows
        depends_on: [Survey]
        command: for f in {{range .fields}}{{.}} {{end}}; do echo "{{.plan_name}} $f {{.helper | default "alone"}}"; done
      - name: Survey
        command: printf 'north\\nsouth\\n'
        outputs: [{ name: fields, from: stdout, as_array: true }]
      - name: Stock
        command: echo '{"bins":[{"id":"a","kg":40},{"id":"b","kg":9}]}'
        outputs:
          - { name: bins, from: stdout, json_path: $.bins }
          - { name: ids, from: stdout, json_path: "$.bins[*].id" }
      - name: Weigh
        for_each: { items: "{{.bins}}", var: bin }
        condition: "{{.bin.kg}} > 10"
        command: echo heavy {{.bin.id}} of {{join "," .ids}}
        on_success: [{ name: Mark, command: "echo marked {{.bin.id}}" }]
      - name: Grid
        parallel:
          - name: Cell {{.f}}
            command: touch {{.f}}-{{.r}}.cell
            for_each: { field: "{{.fields}}", row: "{{.rows}}", as: { f: field, r: row } }
          - max_concurrent: 2
      - name: Pump
        command: exit 4
        ignore_failure: true
        retry:
          attempts: 3
          delay: "{{.pause}}"
          backoff: exponential
          on_retry: echo "again {{.retry_count}}/{{.retry_max}} in {{.retry_delay}}"
        on_success: [{ command: echo pumped }]
        outputs:
          - { name: wet, from: exit_code, transform: '{{if eq . "0"}}true{{else}}false{{end}}' }
      - name: Dry work
        condition: |
          {{.wet}} != "true" &&
          "{{.crop}}" == "apple" && {{hasKey .tools .crop}}
        steps:
          - { name: Tool, command: "echo {{index .tools .crop}} *.cell" }
      - { name: Shed, include: shed/steps.yml, condition: '{{contains .crop "ppl"}}' }
      - name: Press
        command: exit 5
        outputs: [{ name: state, value: pressed }]
        on_failure:
          outputs: [{ name: state, value: "stuck: {{ .error_message | len | lt 0 }}" }]
      - { name: Bottle, command: echo bottled }
      - { name: Lock up, always_run: true, command: 'echo "{{.state}}, $GATE"', env: { GATE: "{{.door}}" } }
  `,
  'shed/steps.yml': `
    vars: { door: green }
    steps: [{ name: Open, command: "echo {{.door}} door" }]
  `,
};

test.each(WAYS)('%s: a plan runs with its outputs, loops and handlers', async (way) => {
  const run = await runDialect(way, FILES, ['--var', 'crop=apple']);
  expect(lines(run), run.stderr).toEqual([
    'Harvest north alone',
    'Harvest south alone',
    '{"bins":[{"id":"a","kg":40},{"id":"b","kg":9}]}',
    'heavy a of a,b',
    'marked a',
    'again 1/3 in 0.01',
    'again 2/3 in 0.02',
    'ladder north-1.cell north-2.cell south-1.cell south-2.cell',
    'green door',
    'stuck: true, green',
  ]);
  expect(run.code).toBe(1);
  expect(run.stderr).not.toContain('warning[');
});

test('backticks around a template are dropped, and a whole command is code', async () => {
  const files = {
    'p.yml': `
      vars: { job: echo one; echo two }
      steps:
        - { name: a, command: "\`{{.job}}\`", condition: '\`{{.job}}\` != "\`{{.plan_name}}\`"' }
    `,
  };
  expect(lines(await runDialect('node', files))).toEqual(['one', 'two']);
  expect(await diagnose(files)).toMatchInlineSnapshot(`
    "warning[W807]: this value is the whole command, so it is run as shell code
     --> p.yml:3:27
      |
    3 |   - { name: a, command: "\`{{.job}}\`", condition: '\`{{.job}}\` != "\`{{.plan_name}}\`"' }
      |                           ^^^^^^^^
      = help: write the program out, and let values be only its arguments

    warning[W809]: the backticks around this template are dropped, and so is every such pair in the plan
     --> p.yml:3:51
      |
    3 |   - { name: a, command: "\`{{.job}}\`", condition: '\`{{.job}}\` != "\`{{.plan_name}}\`"' }
      |                                                   ^^^^^^^^^^
      = help: remove them: a shell would run the value as a command

    2 warnings
    "
  `);
});

test('what cannot be compiled is reported at its line', async () => {
  const plan = `
    steps:
      - { name: make, command: "./plan > later.yml", depends_on: [run] }
      - { name: use, include: later.yml, depends_on: [make, nake] }
      - { name: run, command: "echo {{.retry_count}}", depends_on: [run] }
      - { name: each, command: date, for_each: [1], outputs: [{ name: day }] }
      - { name: after, command: "echo {{.day}}", outputs: [{ name: x, json_path: $..x }] }
  `;
  expect(await diagnose({ 'p.yml': plan })).toMatchSnapshot();
});

test('a native step with `command` for `local` is reported as native', async () => {
  expect(await diagnose({ 's.yaml': 'steps: [{ name: a, command: date }]' })).toMatch(/^error\[E1/);
});
