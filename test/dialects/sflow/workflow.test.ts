import { describe, expect, test } from 'vitest';
import { project } from '../../support/project.ts';
import { diagnose, runDialect, WAYS } from '../support.ts';
import { braced, printed, runWorkflow } from './support.ts';

const local = braced(
  `
version: "0.1"
variables:
  - { name: WORKERS, type: integer, value: "<< [variables.GPUS // 4, 1] | max >>" }
  - { name: GPUS, type: integer, value: 4 }
  - { name: SIZE, value: 1, domain: [1, 2] }
  - { name: RATE, value: 0.5, domain: [0.5, 0.25] }
  - { name: FLAGS, value: "a  b;c" }
backends: [{ name: here, type: local, nodes: 2, gpus_per_node: 4 }]
artifacts: [{ name: conf, uri: "file://conf.txt", content: "workers=<< WORKERS >>\\n\\n" }]
workflow:
  name: trial
  variables: { HEAD: { value: "<< backends.here.nodes[0].ip_address >>" } }
  tasks:
    - name: report
      depends_on: [sweep]
      script:
        - cat $SFLOW_WORKFLOW_OUTPUT_DIR/serve_*/gpus << artifacts.conf.path >>
        - printf '[%s]' << FLAGS >> "<< FLAGS >>" --at=<< task.serve[1].nodes[0].ip_address >>
        - echo " << workflow.name >> $HEAD $SIZE << task.serve_1.gpus >>"
    - name: serve
      replicas: { count: << WORKERS >> }
      resources: { gpus: { count: 2 } }
      script: [echo $SFLOW_REPLICA_INDEX=$CUDA_VISIBLE_DEVICES > $SFLOW_TASK_OUTPUT_DIR/gpus]
    - name: sweep
      depends_on: [serve]
      replicas: { variables: [SIZE, RATE], policy: sequential }
      script: ["echo $SFLOW_REPLICA_INDEX $SIZE << RATE * SIZE >>"]
`.replace('count: << WORKERS >>', 'count: "<< WORKERS >>"'),
);

describe.each(WAYS)('%s', (way) => {
  test('variables, sweeps, shares and contexts', async () => {
    const set = way === 'converted' ? '--var' : '--set';
    const { stdout, stderr } = await runDialect(way, { 's.yaml': local }, [set, 'GPUS=12', set, 'SIZE=[4,8]']);
    expect(stdout.replace(/^\[(sweep|report)[^\]]*\] /gm, '').split('\n'), stderr).toEqual([
      ...['0 4 2.0', '1 4 1.0', '2 8 4.0', '3 8 2.0', '0=0,1', '1=2,3', '2=0,1', 'workers=3'],
      '[a][b;c][a  b;c][--at=127.0.0.1] trial 127.0.0.1 4 [2, 3]',
      '',
    ]);
    const swept = ['SIZE', 'RATE'].map((name) => expect.stringContaining(`${name} is the replica's own value here`));
    expect(stderr.match(/^warning.*/gm) ?? []).toEqual(way === 'converted' ? [] : swept);
  });
});

test('more GPUs than there are stops the run before any task', async () => {
  const { code, stdout, stderr } = await runDialect('node', { 's.yaml': local }, ['--set', 'GPUS=20']);
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toContain('serve needs 2 GPUs, and so many are not free');
});

const values = braced(`
variables:
  COPIES: { value: 3 }
  FAST: { value: no }
  TWICE: { value: "<< COPIES * 2 >>" }
  OPTIONS: { value: "" }
  MODE: { value: "low-end 1.5", domain: ["low-end 1.5", high] }
workflow:
  tasks:
    - name: first
      replicas: { variables: [MODE], count: 2, policy: "<< 'Sequential' if COPIES else 'parallel' >>" }
      script: ['basename $SFLOW_TASK_OUTPUT_DIR']
    - name: second
      depends_on: [first]
      script:
        - false | true; false
        - echo << COPIES * 2 >> << TWICE + TWICE >> << FAST | length >> $SFLOW_REPLICA_INDEX
        - echo << COPIES // 2 >>
        - "{% for n in range(2) %}echo << n >>; {% endfor %}"
        - list=(a b); echo \${#list[@]} << task.first_high.operator >>
        - printf '<%s>' << OPTIONS >>; echo
`);

test.each(WAYS)(
  'a variable without a type is text, a sweep is named for its values, and a script goes on (%s)',
  async (way) => {
    const options = String.raw`OPTIONS=-j '{"a": 1}' "b \" c"d e\ f it's $(date);*`;
    const run = await runDialect(way, { 's.yaml': values }, ['--var', options]);
    expect(printed(run)).toEqual([
      ...['first_low_end_1_5', 'first_high', '33 66 5 0', '1', '0', '1', '2 default_local'],
      `<-j><{"a": 1}><b " cd><e f><it's><$(date);*>`,
    ]);
  },
);

test.each([
  ['<< N * 2 >>', ['N']],
  ['<< variables.N + M >>', ['M', 'N']],
  ['<< N == 4 >>', ['N']],
  ["<< 'a' if not ON else 'b' >>", ['ON']],
  ['{% if ON %}<< N >>{% endif %}', ['ON']],
  ['<< ON == false >>', ['ON']],
  ["<< N >> << N == '4' >> << 'n' + N >> << N | int * 2 >> << TYPED * 2 >> << WORD or 'none' >>", []],
  ['<< N // 2 * 3 >>', []],
])('%s warns of the variables whose being text changes its result', async (template, names) => {
  const file = `
variables: { N: { value: 4 }, M: { value: 1.5 }, ON: { value: false }, WORD: { value: a }, TYPED: { type: integer, value: 4 } }
workflow: { tasks: [{ name: t, script: ["echo ${template}"] }] }`;
  const said = (await diagnose({ 's.yaml': braced(file) })).match(/^(warning|error).*/gm) ?? [];
  expect(said).toEqual(names.map((name) => expect.stringContaining(`${name} has no \`type\`, so it is text`)));
});

test('a workflow whose only task has no replicas succeeds', async () => {
  const file = 'workflow: { tasks: [{ name: t, replicas: { count: 0 }, script: [echo ran] }] }';
  expect(printed(await runWorkflow(file))).toEqual([]);
});

test('a simple file builds for a shell', async () => {
  const file = braced(`
variables: { OPTIONS: { value: "-a 'b c'" }, HOST: { value: "'here'" }, SIZE: { value: 1, domain: [1, 2.5] } }
artifacts: [{ name: NOTE, uri: "file://a%20note", content: "<< SIZE >>" }]
workflow:
  tasks:
    - name: t
      replicas: { variables: [SIZE], policy: sequential }
      script: ['echo $(printf "<%s>" << OPTIONS >> at=<< HOST >> "$(basename "$NOTE")") $(cat "$NOTE") $(basename $SFLOW_TASK_OUTPUT_DIR)']
`);
  const words = '<-a><b c><at=here><a note> 1';
  expect(printed(await project({ 's.yaml': file }).run('sh'))).toEqual([`${words} t_1`, `${words} t_2_5`]);
});

test('a quoted space in part of a word is refused, not split', async () => {
  const file = 'variables: { V: { value: "\'a b\'" } }\nworkflow: { tasks: [{ name: t, script: ["echo x=<< V >>"] }] }';
  const { code, stderr } = await runWorkflow(file);
  expect([code, stderr]).toEqual([1, expect.stringContaining('make it a word of its own')]);
});

test('--artifact gives another address, and the content is then not written', async () => {
  const file = `
artifacts:
  - { name: CONF, uri: "file://conf", content: made }
  - { name: BUCKET, uri: "s3://models/small" }
  - { name: MODEL, uri: "fs://nowhere" }
workflow: { tasks: [{ name: t, script: ['cat $CONF; echo " $BUCKET << artifacts.MODEL.uri >>"'] }] }`;
  const run = await runWorkflow(file, ['--artifact', 'CONF=fs://mine'], {
    before: (files) => files.write('mine', 'kept'),
  });
  expect(printed(run)).toEqual(['kept s3://models/small fs://nowhere']);
  expect(run.stderr).toContain(`warning: the artifact MODEL is not at ${run.scenario.path('nowhere')}`);
});

test.each(['node', 'converted'])('a log is kept, and its outputs are collected (%s)', async (way) => {
  const file = `
workflow:
  tasks:
    - name: bench
      script: ["echo 'rate: 12.0 (a)'", "echo 'rate: 3.5 (b c)'", "echo 'no rate: 1.5 (x)'", "echo 'sent 1,200'"]
      outputs: [{ pattern: "rate: {rate:f} ({label})" }, { pattern: "rate: {never}" }, { pattern: "{:w} {total:n}" }]
    - name: read
      depends_on: [bench]
      script: ["cd $SFLOW_WORKFLOW_OUTPUT_DIR/bench", "cat bench.log outputs.json > $SFLOW_WORKSPACE_DIR/seen"]`;
  const run = await runDialect(way, { 's.yaml': file });
  const [log, json] = run.scenario.read('seen').split(/^(?=\{)/m);
  expect(log).toBe('rate: 12.0 (a)\nrate: 3.5 (b c)\nno rate: 1.5 (x)\nsent 1,200\n');
  expect(JSON.parse(json).outputs).toEqual({ rate: [12, 3.5], label: ['a', 'b c'], total: 1200 });
  expect(json).toContain('12.0,');
});

test('what has no effect, or another one, is warned of', async () => {
  const file = braced(`variables: { TO: { value: "> $HOME/out" } }
backends: [{ name: here, type: local, node: 2 }]
workflow:
  timeout: 1h
  tasks:
    - { name: t, timeout: 5, variables: { A: 1 }, script: ["ls << TO >>"] }
`);
  expect(await diagnose({ 's.yaml': file })).toMatchSnapshot();
});

test('mistakes and refusals point into the file', async () => {
  const file = braced(`variables: { A: "<< B >>", B: "<< A >>", C: "<< task.t.gpus >>", D: { type: text } }
artifacts: [{ name: model, uri: "hf://models/small" }]
workflow:
  tasks:
    - name: t
      depends_on: [tt]
      script: ["echo << variables.E >>", "echo << workflow.id >>", { echo a: b }]
    - { name: u, script: [ls], probes: { readiness: {} } }
    - { name: v, script: [ls], outputs: [{ pattern: "{at:ti}" }] }
`);
  expect(await diagnose({ 's.yaml': file })).toMatchSnapshot();
});
