import { describe, expect, test } from 'vitest';
import { FUNCTION_SIGNATURES, METHOD_SIGNATURES } from '../../src/compiler/expressions/language/signatures.ts';
import { JINJA } from '../../src/jinja/render.ts';
import { allExpressions } from '../../src/program/walk.ts';
import { FUNCTIONS } from '../../src/values/functions.ts';
import {
  BOOLEAN_METHODS,
  LIST_METHODS,
  NUMBER_METHODS,
  REGEX_METHODS,
  TEXT_METHODS,
} from '../../src/values/methods.ts';
import { PYTHON } from '../../src/values/python/index.ts';
import { check, parse } from './support.ts';

const variables = () => ({
  name: { is: 'string' },
  count: { is: 'integer' },
  ratio: { is: 'number' },
  flag: { is: 'boolean' },
  data: { is: 'unknown' },
  names: '["a", "b"]',
  ports: '[80, 443]',
  none: '[]',
  mode: '"fast"',
  config: '{ port: 80, "max-conn": 5, tls: { on: true }, __proto__: "x" }',
  limits: '{ cpu: 2, memory: 4 }',
  apps: '[{ name: "a", port: 1 }, { name: "b", debug: true }]',
  total: 'count * 2',
  doubled: 'ports.map(p => ({ port: p * 2 }))',
  either: ['1', '"one"'],
  counter: ['0', 'counter + 1'],
  grown: ['[]', '[...grown, name]'],
  app: { from: 'item', of: parse('apps') },
  limit: { from: 'item', of: parse('limits') },
  entry: { from: 'item', of: parse('({ a: total })') },
  key: { from: 'item', of: parse('Object.entries(limits)'), half: 0 },
  value: { from: 'item', of: parse('Object.entries(limits)'), half: 1 },
  record: {
    from: 'table',
    fields: { outputs: [{ from: 'table', fields: { my_total: [{ from: 'value', expr: parse('total') }] } }] },
  },
});

function spell(type) {
  if (type.is === 'list') return `${spell(type.items)}[]`;
  if (type.is !== 'table') return type.is;
  const fields = Object.entries(type.fields).map(([name, field]) => `${name}: ${spell(field)}`);
  return `{${[...fields, ...(type.rest ? [`*: ${spell(type.rest)}`] : [])].join(', ')}}`;
}

const SOUND = {
  integer: [
    'count + 1',
    'count-1',
    '-count',
    'count % 2',
    'count ** 2',
    'count & 1',
    'total',
    'total - 1',
    'Math.floor(ratio)',
    'Math.max(count, 1)',
    'Math.max(...ports)',
    'Math.abs(count)',
    'sum(ports)',
    'names.length',
    'name.split(",").length',
    'ports[0]',
    'ports[count]',
    'ports.at(-1)',
    'config.port',
    'config["max-conn"]',
    'limits[name]',
    'count ?? 0',
    'count ?? fail(name + 1)',
    'flag ? 1 : null',
    'counter',
    'app.port',
    'limit.value',
    'entry.value',
    'value',
    'doubled[0].port',
    'record.outputs["my-total"]',
    'parseInt(name)',
    'Object.entries(limits)[0][1]',
    'apps.find(a => a.name === name).port',
  ],
  number: [
    'count / 2',
    'count * ratio',
    '1.0',
    'Number(name)',
    'Math.min(count, ratio)',
    'flag ? 1 : 1.5',
    'data * 2',
    'ports.reduce((a, b) => a + b / 2, 0)',
    'sum(data)',
  ],
  string: [
    'name + count',
    'count + name',
    'data + "x"',
    '`${names}`',
    'names[0]',
    'env.HOME',
    'env.X ?? "x"',
    'env[name]',
    'name[0]',
    'key',
    'limit.key',
    'config.__proto__',
    'uppercase(stem(name + "x"))',
    'basename(count)',
    'name.replace(/a/g, (m, g) => m.toUpperCase() + g)',
    'ratio.toFixed(1)',
    'count.toString(8)',
    'name.match(/(a)/)?.[1] ?? ""',
    'typeof data',
    'toJson(config, 2)',
    'now()',
    'names.reduce((a, b) => a + b)',
    'none.join(" ")',
    'name.padStart(3, 0)',
  ],
  boolean: [
    'mode === "slow"',
    '1 === 2',
    'mode === "a" && mode === "b"',
    'count === 1.5',
    'count !== null',
    'data.a.b < 3',
    '!data.up',
    'data === 1',
    '"port" in config',
    '/a/.test(name)',
    'names.includes(name)',
    'none.includes(1)',
    'apps.some(a => a.debug ?? false)',
    'names === ["a"]',
    'config.other === null',
    'exists(name)',
  ],
  unknown: [
    'data.items.filter(s => !s.up).map(s => s.name)',
    'parseJson(name).a[0]',
    'data + 1',
    'either',
    'config.other ?? 1',
    'env.PORT ?? 22',
    'config.other?.x',
    '({ ...config, a: count + 1 }).b',
  ],
  'string[]': [
    'names ?? []',
    'Object.keys(config)',
    'Object.keys(data)',
    'words(name)',
    '[...names, name + "x"]',
    'names.concat("c", names)',
    'names.filter(Boolean).map(uppercase)',
    'Object.entries(limits).map(([k, v]) => `${k}=${v * 2}`)',
    'apps.map(({ name }) => name)',
    'names.flatMap(n => [n, n])',
    '[names, names].flat()',
    'names.toSorted((a, b) => a.localeCompare(b))',
    'Object.keys(env)',
    '(flag ? names : ["x" + 1]).map(n => n.trim())',
  ],
  'integer[]': ['range(3)', 'Object.values(limits)', 'ports.sort()', 'names.map((n, i) => i)'],
  'number[]': ['names.map(Number)', '[count + 1, ratio]'],
  'unknown[]': [
    'none.map(x => x.a.trim())',
    '[count + 1, name]',
    'names.reduce((all, n) => [...all, n.length], [])',
    'grown',
  ],
  '{port: integer}[]': ['doubled'],
  '{name: string, port: integer, debug: boolean}': ['app'],
  '{a: integer, b: string}': ['flag ? { a: 1 } : { b: name }'],
};

test('sound expressions pass, and every node gets its type', () => {
  const rows = Object.entries(SOUND).flatMap(([type, sources]) => sources.map((source) => [source, type]));
  const { exprs, report } = check(
    rows.map(([source]) => [source]),
    variables(),
  );
  expect(report()).toBe('');
  expect(rows.map(([source], at) => [source, spell(exprs[at].type)])).toEqual(rows);
  expect(allExpressions(exprs).filter((node) => !node.type)).toEqual([]);
});

test('each place takes what it should', () => {
  const places = {
    condition: ['flag', 'data', 'data.x ?? false'],
    text: ['name', 'count', 'flag', 'data', 'either'],
    words: ['name', 'names', 'ports', 'none', 'data'],
    quantity: ['name', 'ratio', 'env.PORT ?? 22'],
    number: ['count', 'Number(name)', 'data'],
    iterable: ['names', 'limits', 'data'],
    list: ['names', 'data'],
  };
  const rows = Object.entries(places).flatMap(([expected, sources]) => sources.map((source) => [source, expected]));
  const inputs = [
    ['name', { type: 'list' }],
    ['name', { type: 'boolean' }],
    ['count', { type: 'string' }],
    ['config', { type: 'object' }],
  ];
  expect(check([...rows, ...inputs], variables()).report()).toBe('');
});

describe('messages', () => {
  const faults = {
    conditions: [
      ['name', 'condition'],
      ['count', 'condition'],
      ['names', 'condition'],
      ['config', 'condition'],
      ['env.CI ?? false', 'condition'],
      ['!name'],
      ['name || flag'],
      ['total ? 1 : 2'],
      ['apps.filter(a => a.name)'],
      ['name.match(/a/)', 'condition'],
    ],
    numbers: [
      ['dry-run-only', 'condition'],
      ['name * 2'],
      ['name < 10'],
      ['(env.N ?? 3) - 1'],
      ['either * 2'],
      ['names + 1'],
      ['-flag'],
      ['name', 'number'],
      ['names.map(n => n / 2)'],
    ],
    equality: [
      ['count === "1"'],
      ['name !== 1'],
      ['flag === 1'],
      ['ports.includes("80")'],
      ['steps.build.status === "success"'],
      ['os === "Linux" || os === "macos"'],
      ['"darwin" !== os'],
    ],
    places: [
      ['names', 'text'],
      ['config', 'words'],
      ['apps', 'words'],
      ['flag', 'quantity'],
      ['name', 'iterable'],
      ['count', 'list'],
      ['basename(names)'],
      ['basename(names.slice(1))'],
      ['name in names'],
      ['[...name]'],
      ['sum(names)'],
      ['range(name)'],
      ['Object.keys(name)'],
      ['Math.max(1, name)'],
      ['name.includes(names)'],
      ['ports.sort((a, b) => a > b)'],
      ['names', { type: 'integer' }],
      ['count', { type: 'boolean' }],
      ['[1, true]', { type: 'list', items: { type: 'integer' } }],
      ['({ a: names })', { type: 'object', properties: { a: { type: 'string' } } }],
    ],
    fields: [
      ['config.prot ?? 1'],
      ['config.other'],
      ['config.max_conn'],
      ['"".constructor.name'],
      ['names.lenght'],
      ['names.first'],
      ['name.trim'],
      ['count.x'],
      ['doubled.map(d => d.prot)'],
    ],
    calls: [
      ['count.trim()'],
      ['name.map(x => x)'],
      ['names.trim()'],
      ['config.map(x => x)'],
      ['name.toFixed(1)'],
      ['count.join()'],
      ['name.padStart()'],
      ['name.trim("x")'],
      ['basename(name, ".jar")'],
      ['range()'],
      ['names.map(name)'],
      ['names.map((a, b, c, d) => a)'],
    ],
  };
  test.each(Object.entries(faults))('%s', async (area, rows) => {
    const { diagnostics, report } = check(rows, variables());
    expect(diagnostics.list().map(({ line }) => line)).toEqual(rows.map((_, at) => at + 1));
    await expect(report()).toMatchFileSnapshot(`messages/${area}.txt`);
  });
});

test('the declarations list exactly what the evaluator has', () => {
  const sorted = (names) => [...names].sort();
  const python = Object.keys(PYTHON).map((name) => `Python.${name}`);
  const jinja = Object.keys(JINJA).map((name) => `Jinja.${name}`);
  expect(sorted(FUNCTION_SIGNATURES.keys())).toEqual(sorted([...Object.keys(FUNCTIONS), 'allot', ...python, ...jinja]));
  const owners = {
    String: TEXT_METHODS,
    Array: LIST_METHODS,
    Number: NUMBER_METHODS,
    Boolean: BOOLEAN_METHODS,
    RegExp: REGEX_METHODS,
  };
  for (const [owner, table] of Object.entries(owners)) {
    expect(sorted(METHOD_SIGNATURES[owner].keys())).toEqual(sorted(Object.keys(table)));
  }
});

test('a chain of thousands of variables, read from its far end, keeps its type', () => {
  const chain = Object.fromEntries(
    Array.from({ length: 1500 }, (_, at) => [`v${at}`, at === 0 ? '1' : `v${at - 1} + 1`]),
  );
  expect(check([['v1499']], chain).exprs[0].type).toEqual({ is: 'integer' });
});
