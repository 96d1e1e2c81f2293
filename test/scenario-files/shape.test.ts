import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { editorSchema } from '#schema';
import { Diagnostics } from '../../src/compiler/diagnostics/diagnostics.ts';
import { toPlain } from '../../src/files/documents/build.ts';
import { parseText } from '../../src/files/documents/parse.ts';
import { load, merged } from './load.ts';

const OLDEST = `
[execute]
steps = [{ task = "send", on_fail = ["local"] }]
[variables.required]
jar = { type = "Path" }
who = { type = "String" }
stamp = { type = "Timestamp", format = "%Y-%m", read_only = true }
now = { type = "Timestamp" }
[tasks.send]
type = "SftpCopy"
source_path = "a"
destination_path = "b"
[tasks.local]
type = "RemoteSudo"
command = "id"
`;
const NAMED = '[steps.20]\ntask = "b"\n[steps.3]\ntask = "a"\nname = "own"';

test('older spellings become native ones', async () => {
  expect(await merged({ 's.toml': OLDEST })).toEqual({
    steps: [{ task: 'send', 'on-fail': ['local'] }],
    variables: {
      required: {
        jar: { type: 'path' },
        who: { type: 'string' },
        stamp: { type: 'string', default: '{strftime:%Y-%m}', read_only: true },
        now: { type: 'string', default: '{now}' },
      },
    },
    tasks: { sftp_copy: { send: { source: 'a', destination: 'b' } }, remote_sudo: { local: { command: 'id' } } },
  });
  expect((await merged({ 's.toml': NAMED })).steps).toEqual([
    { name: '20', task: 'b' },
    { name: 'own', task: 'a' },
  ]);
});

test("the editors' schema takes older files, and still refuses mistakes", async () => {
  const validate = new Ajv({ allowUnionTypes: true, inlineRefs: false, code: { optimize: false } }).compile(
    editorSchema(),
  );
  const accepts = async (text) => validate(toPlain(await parseText(text, 'toml', 'f', new Diagnostics())));
  expect([await accepts(OLDEST.replace('tasks.local', 'tasks.who')), await accepts(NAMED)]).toEqual([true, true]);
  expect([await accepts('[[steps]]\nlocl = "x"'), await accepts('[tasks.a]\ncommand = "x"')]).toEqual([false, false]);
  const takesStep = (step) => validate({ steps: [step] });
  const good = [30, '1.5', '1m30s', '500 ms', '{limit}', '${{ n * 2 }}s'].map((timeout) => ({ local: 'a', timeout }));
  expect([...good, { task: 'a', batch: '25%' }].filter((step) => !takesStep(step))).toEqual([]);
  const bad = [
    { local: 'a', remote: 'b' },
    { steps: [], print: 'a' },
    { name: 'idle' },
    { local: 'a', timeout: 'soon' },
    { local: 'a', retry: { delay: '5 minutes' } },
    { local: 'a', max_parallel: 'many' },
  ];
  expect(bad.filter(takesStep)).toEqual([]);
});

test('x- keys go, except in data; empty and bare YAML values mean what their place needs', async () => {
  const data = await merged({
    's.yaml': `
      x-shared: &shared { x-note: 1, cwd: ~, allow_failure: yes }
      variables:
        required: { who: , x-old: 3 }
        defined: { table: { x-id: 1, on_fail: 2 }, answer: no, shared: *shared }
      env: { EMPTY: , ANSWER: no }
      steps:
        - <<: *shared
          http: { url: u, headers: { x-request-id: 7 }, json: { x-a: 1 } }
    `,
  });
  expect(data).toEqual({
    variables: {
      required: { who: {} },
      defined: {
        table: { 'x-id': 1, on_fail: 2 },
        answer: 'no',
        shared: { 'x-note': 1, cwd: null, allow_failure: 'yes' },
      },
    },
    env: { EMPTY: '', ANSWER: 'no' },
    steps: [{ cwd: '~', allow_failure: true, http: { url: 'u', headers: { 'x-request-id': 7 }, json: { 'x-a': 1 } } }],
  });
});

test('what is refused is pruned, and its holder marked', async () => {
  const { document, data, codes } = await load({
    's.yaml': `
      hosts: { a/b: { port: [1], host: h } }
      steps: [[], { sftp_copy: { source: [], destination: d } }, [], { local: fine }]
    `,
  });
  expect(codes).toEqual(['E111', 'E111', 'E111', 'E111']);
  expect(data).toEqual({ hosts: { 'a/b': { host: 'h' } }, steps: [{}, { local: 'fine' }] });
  const { steps } = document.fields;
  expect([steps.damaged, steps.items[0].damaged, steps.items[1].damaged]).toEqual([true, true, undefined]);
  expect([...steps.items[0].keys.keys()]).toEqual(['sftp_copy']);
});

test('one message for each mistake', async () => {
  const yaml = await load({
    's.yaml': `
      version: 2
      stpes: []
      constructor: 1
      cwd: /srv
      variables:
        app: shop
        required: { n: { type: int }, m: 3, l: { items: strng, min: "1" } }
        defined: { id: {uuid} }
      credentials: { user: me, pasword: hunter2 }
      tasks: { restart: { command: x } }
      environments: { prod: { steps: [] } }
      sequences: { undo: { steps: { local: x } } }
      steps:
        - print: {name}
        - local:
        - { remote_sudo: id, user: app, allow_failure: "true" }
        - { remote: id, user: app, if: x }
        - local: { command: id, timeout: 3, ok_codes: [0, 300] }
        - { local: echo a, b }
        - sftp_copy: { sorce: a, destination: b }
        - sftp_copy: { source: a }
        - { local: x, on-fail: a, on_fail: b }
    `,
  });
  const toml = await load({
    's.toml': `
      [server]
      on-fail = "undo"
      [env]
      steps = [{ local = "x" }]
      [variables.defined]
      finally = "tidy"
      [variables.required]
      at = { type = "Timestamp", format = "{%Y}" }
      [tasks.a]
      type = "RemoteSodo"
      [execute]
      step = []
      [steps]
      local = "x"
    `,
  });
  const list = await load({ 's.yaml': '- local: x' });
  await expect([yaml.said, toml.said, list.said].join('\n')).toMatchFileSnapshot('snapshots/shape.txt');
});
