import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { comparedValues } from '../../src/values/compared.ts';
import { UnknownValue } from '../../src/values/context.ts';
import { describe as describeExpr } from '../../src/values/describe.ts';
import { RunError } from '../../src/values/errors.ts';
import { evaluate } from '../../src/values/evaluate.ts';
import { loadFormats } from '../../src/values/formats.ts';
import { parseJson } from '../../src/values/json.ts';
import { toText } from '../../src/values/text.ts';
import { Numeral } from '../../src/values/value.ts';
import { parse, scratchFolder } from './support.ts';

const cwd = scratchFolder();

const variables = {
  name: 'shop',
  count: 3,
  version: new Numeral(1.1, '1.10'),
  jar: '/usr/src/app.tar.gz',
  password: "a$&b$1$'",
  key: 'constructor',
  data: parseJson(
    '{"id":123456789012345678901234567890,"up":"false","apps":[{"n":"a","up":true},{"n":"b"}],"__proto__":{"x":1}}',
  ),
};

const context = {
  variable(name) {
    if (name === 'later') throw new UnknownValue(name);
    return variables[name];
  },
  builtin: (name) => ({ os: 'linux', loop: { index: 0 } })[name],
  env: (name) => (name === 'CI' ? 'yes' : undefined),
  envNames: () => ['CI'],
  step: (name) => ({ status: name === 'a_b' ? 'ok' : 'skipped', outputs: { c_d: 1 } }),
  cwd,
};

const shown = (source) => toText(evaluate(parse(source), context));

function failure(expr) {
  try {
    return `no failure: ${toText(evaluate(expr, context))}`;
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    return error.message.replace(cwd, 'CWD');
  }
}

beforeAll(async () => {
  writeFileSync(join(cwd, 'note.txt'), '\uFEFFhé\n');
  writeFileSync(join(cwd, 'binary'), Buffer.of(0xff));
  await loadFormats({ variables: [parse('toYaml(now())')] });
});

test.each([
  ['[count + 1, count - 5, count / 2, count % 2, count ** 2, -count, count << 2, ~count]', '[4,-2,1.5,1,9,-3,12,-4]'],
  ['[count < 3, count <= 3, count > 2, count >= 4, count == 3, count != 3]', '[false,true,true,false,true,false]'],
  [
    '[version, version + 1, version === 1.1, `v${version}`, "v" + version, String(version), Number(version)]',
    '[1.10,2.1,true,"v1.10","v1.10","1.10",1.1]',
  ],
  [
    '[data.id, data.id + 1, data.id === data.id + 1, data.id < data.id + 1, 2 ** 64]',
    '[123456789012345678901234567890,123456789012345678901234567891,false,true,18446744073709551616]',
  ],
  ['Number("1700000000000000123") - Number("1700000000000000001")', '122'],
  [
    '[unset === null, unset == undefined, unset ?? "x", unset?.a.b.trim() ?? 1, typeof unset, typeof version]',
    '[true,true,"x",1,"undefined","number"]',
  ],
  [
    '[[1, { a: 2 }] === [1, { a: 2 }], [1] === [2], "1" === 1, "id" in data, "toString" in data]',
    '[true,false,false,true,false]',
  ],
  ['[false && unset.a, true || unset.a, count > 1 ? "many" : unset.a]', '[false,true,"many"]'],
  [
    '[basename(jar), stem(jar), ext(jar), dir(jar), dir("a"), dir(""), ext("a"), stem(".env"), basename("a/b/")]',
    '["app.tar.gz","app.tar","gz","/usr/src",".","","",".env","b"]',
  ],
  [
    '[uppercase(name), lowercase("A"), trim(" a\\n"), base64("é"), json(name), words(" a\\tb\\n"), optional(unset)]',
    '["SHOP","a","a","w6k=","\\"shop\\"",["a","b"],""]',
  ],
  [
    '[env.CI, env["C" + "I"], env.NO ?? 0, env("CI"), Object.keys(env), scc.os, os(), loop.index]',
    '["yes","yes",0,"yes",["CI"],"linux","linux",0]',
  ],
  [
    '[steps.a_b.status, steps["a" + "-b"].status, steps.other.status, steps.a_b.outputs["c-d"]]',
    '["ok","ok","skipped",1]',
  ],
  [
    '[[10, 9, 1].sort(), ["b", "B", "a"].toSorted(), [1, 2].sort((a, b) => b - a), [version, 1].sort()]',
    '[[1,9,10],["B","a","b"],[2,1],[1,1.10]]',
  ],
  ['[data.apps.reverse()[0].n, data.apps[0].n, data.apps.at(-1).n, [version].includes(1.1)]', '["b","a","b",true]'],
  ['data.apps.filter(a => !(a.up ?? false)).map(({ n }, i) => n + i)', '["b0"]'],
  [
    'Object.entries({ a: 1, ...{ b: 2 }, [name]: 3, count }).map(([k, v]) => `${k}=${v}`).join(" ")',
    'a=1 b=2 shop=3 count=3',
  ],
  [
    '[1, 2].flatMap(a => [10].map(b => a + b)).concat([[1]].map(([a]) => [[2]].map(([b]) => a + b)).flat())',
    '[11,12,3]',
  ],
  [
    '[["1", "2.5", "0x10"].map(Number), ["", "no", null, 0].filter(Boolean), [1.5].map(Math.floor)]',
    '[[1,2.5,16],["no"],[1]]',
  ],
  [
    '[range(3), range(1, 3), range(3, 0, -2), range(-1), sum([1, version]), Math.max(...[1, 7], count), [1, 2].reduce((a, b) => a + b)]',
    '[[0,1,2],[1,2],[3,1],[],2.1,7,3]',
  ],
  [
    '["v1.2".match(/(\\d)\\.(\\d)/)[2], /^s/i.test(name), "a1b2".matchAll(/\\d/g), "a b".split(/ /), "7".padStart(3, "0"), (493).toString(8)]',
    '["2",true,[["1"],["2"]],["a","b"],"007","755"]',
  ],
  [
    '["x".replace("x", password), "x".replace(/(x)/, `$1${password}`), "x".replace(/(x)/, "$1" + password), "x".replace(/x/, m => m + 1)]',
    '["a$&b$1$\'","xa$&b$1$\'","xa$&b$1$\'","x1"]',
  ],
  [
    '[name[key], data[key], data.apps[key], count[key], data.apps["__proto__"], data.toString, env[key]]',
    '[null,null,null,null,null,null,null]',
  ],
  [
    '[data.__proto__, data.x, { __proto__: { a: 1 } }, Object.fromEntries([["__proto__", 1]]), parseYaml("__proto__: 1")]',
    '[{"x":1},null,{"__proto__":{"a":1}},{"__proto__":1},{"__proto__":1}]',
  ],
  ['toJson({ a: [1], b: {} }, 1)', '{\n "a": [\n  1\n ],\n "b": {}\n}'],
  [
    'toYaml(parseYaml("a: &a {v: 1.10, m: 0644, 1.0: no, id: 123456789012345678901}\\nb: {<<: *a, v: .inf}").b)',
    'v: ".inf"\nm: 0644\n"1.0": "no"\nid: 123456789012345678901\n',
  ],
  [
    '[exists("note.txt"), exists("none"), exists(""), readFile("note.txt"), abspath("a/../b") === abspath("b")]',
    '[true,false,false,"hé\\n",true]',
  ],
  [
    '[uuid() !== uuid(), /^[\\da-f]{8}-[\\da-f]{4}-4/.test(uuid()), /^\\d{4}-.*[+-]\\d\\d:\\d\\d$/.test(now())]',
    '[true,true,true]',
  ],
])('%s', (source, text) => {
  expect(shown(source)).toBe(text);
});

test('wrong data is an error that names the expression', async () => {
  const sources = [
    '"a" + data.no',
    '`${data.no}`',
    'String(data.no)',
    '[1, null].join()',
    'toJson(data.no)',
    'name.includes(data.no)',
    'name.includes()',
    'data.no.more',
    'data.no.trim()',
    'data.id.trim()',
    '!data.up',
    'true && data.up',
    'data.up ? 1 : 2',
    'data.apps.filter(a => a.up)',
    'data.up < 1',
    'data.up * 2',
    'data.apps + 1',
    'count / 0',
    '10 ** 400',
    'Math.sqrt(-1)',
    'Math.max()',
    'Number("")',
    'Number("1x")',
    'parseInt("x")',
    'Boolean(data.up)',
    '1 in data.apps',
    'data.apps.sort()',
    'range(1e7)',
    'range(1, 2, 0)',
    'name.repeat(1e9)',
    'name.padEnd(1e9)',
    'name.repeat(-1)',
    'basename(data.apps)',
    '[...name]',
    'env("NO")',
    'env.NO ?? fail("set NO first")',
    'steps',
    'parseJson("{a")',
    'parseYaml("a: [")',
    'parseYaml("a\\n---\\nb")',
    'parseYaml("&a [*a]")',
    'readFile("none")',
    'readFile("binary")',
    'readFile(".")',
    '!name.repeat(99)',
  ];
  const lines = sources.map((source) => `${source}\n    ${failure(parse(source))}\n`).join('');
  expect(lines).not.toContain('no failure');
  await expect(lines).toMatchFileSnapshot('messages/run-time.txt');
});

test('a tree that no parser would make still reaches nothing', () => {
  const object = parse('name');
  expect(failure({ kind: 'call', name: 'constructor', args: [] })).toBe('constructor is not a function');
  expect(failure({ kind: 'method', object, name: 'constructor', args: [] })).toContain('has no `constructor()`');
});

test('a hole that touches a path must not be empty', () => {
  const filled = (source, hole) => failure({ kind: 'filled', value: parse(source), hole });
  expect(filled('""', 'dir')).toContain('{optional:dir}');
  expect(filled('["a", ""]', 'dirs')).toContain('{optional:dirs}');
  expect(filled('trim(" ")', 'trim(" ")')).toContain('${{ optional(trim(" ")) }}');
  expect(filled('0', 'n')).toBe('no failure: 0');
});

test('what a dry run cannot know passes through functions', () => {
  expect(() => shown('[1].map(x => later)')).toThrow(UnknownValue);
});

test('an assertion shows the operands that decided it', () => {
  const compared = (source) =>
    comparedValues(parse(source), context).map(({ source, value }) => `${source} = ${value}`);
  expect(compared('name === "shop" && count * 2 > 10 && unset.a')).toEqual(['count * 2 = 6']);
  expect(compared('count === 1 || !(name.length > count)')).toEqual(['count = 3', 'name.length = 4']);
  expect(compared('["a", "b"].includes(name) || /x/.test(jar)')).toEqual(['name = shop', 'jar = /usr/src/app.tar.gz']);
  expect(compared('"NO" in env')).toEqual([]);
});

test('a described expression reads back as the same tree', () => {
  const { source } = fc.letrec((tie) => ({
    source: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('a', 'b.c', '1.10', '"x\\n"', 'd["e f"]', 'g?.h', 'i.map(x => x)'),
      fc
        .tuple(tie('source'), fc.constantFrom(...'+ - * / ** && || ?? === < & in'.split(' ')), tie('source'))
        .map(([a, operator, b]) => `(${a} ${operator} ${b})`),
      fc.tuple(tie('source'), tie('source'), tie('source')).map(([a, b, c]) => `(${a} ? ${b} : [${c}])`),
      tie('source').map((a) => `(!${a})`),
    ),
  }));
  const tree = (text) => JSON.stringify(parse(text), (key, part) => (key === 'at' ? undefined : part));
  fc.assert(
    fc.property(source, (text) => tree(describeExpr(parse(text))) === tree(text)),
    { seed: 1, numRuns: 200 },
  );
});
