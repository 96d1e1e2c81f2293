import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import { lines, project, RUNTIMES } from '../support/project.ts';
import { AWKS, pathWithAwk } from './busybox.ts';
import { generateJson } from './generate-json.ts';
import { reference, scripted } from './support.ts';

/** Prints what the expression gives, or else `refused`. */
const attempt = (expression, label = '') => ({
  steps: [{ print: `${label}\${{ toJson([${expression}]) }}` }],
  on_fail: [{ print: `${label}refused` }],
  allow_failure: true,
});

/** A script that parses each of these texts, which it reads from files. */
async function parserOf(texts) {
  const script = await scripted(
    stringify({
      variables: { required: { folder: {} } },
      steps: [
        { for_each: `\${{ range(${texts.length}) }}`, steps: [attempt('parseJson(readFile(folder + "/" + item))')] },
      ],
    }),
  );
  for (const [index, text] of texts.entries()) script.write(`${index}`, Buffer.from(text));
  return {
    ...script,
    inShell: (options) => script.run(['--var', `folder=${script.dir}`], options),
    inNode: () => reference(script.program, { inputs: [{ name: 'folder', value: script.dir, origin: '--var' }] }),
  };
}

const nested = (levels, inside) => `${'[{"k":'.repeat(levels / 2)}${inside}${'}]'.repeat(levels / 2)}`;

const CHOSEN = [
  ...[
    '',
    ' ',
    '01',
    '1.',
    '.5',
    '+1',
    '-',
    '1e',
    '0x10',
    'NaN',
    'nullnull',
    '[1,]',
    '{"a":1,}',
    '{"a"}',
    '{a:1}',
    '[] []',
  ],
  ...['"open', '"\\', '"\\u00', '\uFEFF{"a":1}', '\uFEFF\uFEFF1', '{"b":1,"10":2,"9":3,"b":4,"9":5}', '"\\\n"'],
  nested(100, String.raw`"'\"$\\${'`'}"`),
  Buffer.from('"\xff\xc3"', 'latin1'),
];

/** JSON that Node reads, and that a shell cannot hold. */
const NUL_OR_HALF = /\\u0000|\\ud[89a-f]/;

const WAYS = [
  ['gawk', ['bash']],
  ['mawk', ['dash']],
  ['busybox', ['busybox', 'sh']],
  ['original-awk', ['dash']],
];

test.each(WAYS)('with %s, JSON has the value that it has in Node, or is refused by both', async (awk, shell) => {
  const texts = [...CHOSEN, ...generateJson(Number(process.env.SCC_TEST_SEED ?? 1) + AWKS.indexOf(awk), 60)];
  const parser = await parserOf(texts);
  const expected = lines(await parser.inNode()).map((line) =>
    NUL_OR_HALF.test(line.replaceAll('\\\\', '')) ? 'refused' : line,
  );
  expect(expected.filter((line) => line !== 'refused').length).toBeGreaterThan(35);
  const got = lines(await parser.inShell({ shell, env: { PATH: pathWithAwk(parser.away, awk) } }));
  expect(texts.map((text, at) => [text, got[at]])).toEqual(texts.map((text, at) => [text, expected[at]]));
});

test.each(AWKS)('with %s, what a shell cannot hold fails the step and says why', async (awk) => {
  const causes = {
    '{"a":"\\u0000"}': 'a NUL character',
    '{"\\ud83d":1}': 'half of a surrogate pair',
    '"\\udc80"': 'half of a surrogate pair',
    '[-1e309]': 'a number of a size over 1.8e308',
    '5e-324': 'a number of a size over 1.8e308 or under 1e-307',
    [nested(102, '1')]: 'more than 100 levels',
  };
  const parser = await parserOf(Object.keys(causes));
  const run = await parser.inShell({ env: { PATH: pathWithAwk(parser.away, awk) } });
  expect(lines(run)).toEqual(Object.keys(causes).map(() => 'refused'));
  for (const cause of Object.values(causes)) expect(run.stderr).toContain(`cannot hold data with ${cause}`);
});

const VALUES = `[null, true, 0, 1.0, -3, 9007199254740993, 9007199254740992.0, 1e21, "", "01", "a b", "'; echo ran; '", [], [3, 1, "x", [2]],
  [["k", 1]], {"length": 5, "1.0": "f", "1": "i", "outputs": {"a-b": 1, "c_d": 2}}]`;

const EXPRESSIONS = `
x.length | x[1] | x?.a?.b | x.outputs["a-b"] | x.outputs["c-d"] | ["p", "q"][x] | all[15][x] | all[10][x] | typeof x | x ?? "none"
x === 1 | x === all[13] | x > 0 | x <= all[6] | x + "s" | !x | x ? 1 : 2 | "1" in x | truthy(x) | String(x) | Number.isInteger(x)
Array.isArray(x) | Object.keys(x) | Object.fromEntries(x) | ({ ...x }) | [...x] | basename(x) | uppercase(x) | parseJson(x)
x.map(y => y) | x.join("-") | x.includes(1) | x.indexOf("b") | x.slice(1) | x.at(-1) | x.concat("z") | x.flat() | x.toReversed()
x.trim() | x.toUpperCase() | x.split(" ") | x.startsWith("a") | x.toString() | x?.replace(/a/, "b") | /1/.test(x)
"a b1".includes(x) | "a b1".indexOf(x) | "a b1".split(x) | "a".concat(x) | "a".endsWith(x) | [[1]].concat(x).map(y => y.join())`
  .trim()
  .split(/ \| |\n/);

test('an expression on parsed data gives what it gives in Node, whatever the type turns out to be', async () => {
  const script = await scripted(
    stringify({
      steps: [
        { local: 'printenv VALUES', capture: { name: 'all', as: 'json' } },
        {
          for_each: '${{ all }}',
          as: 'x',
          steps: EXPRESSIONS.map((each, at) => attempt(each, `${at} of \${{ loop.index }}: `)),
        },
        { for_each: '${{ all[15] }}', as: ['key', 'value'], print: '{key}={value}' },
      ],
    }),
  );
  const expected = await reference(script.program, { env: { VALUES, PATH: process.env.PATH } });
  expect([expected.code, lines(expected).length]).toEqual([0, EXPRESSIONS.length * 16 + 4]);
  expect(lines(await script.run(['-q'], { env: { VALUES } }))).toEqual(lines(expected));
});

async function serve(answers) {
  const server = createServer((request, response) => response.end(answers[request.url.slice(1)]));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

test.each(RUNTIMES)('%s: an answer has `json` if it is JSON', async (target) => {
  const url = await serve({ up: '{"state": "up", "ports": [80, 1.10]}', plain: 'fine' });
  const run = await project({
    's.yaml': `
      steps:
        - { name: one, http: "${url}/up", retry: { attempts: 2, until: result.json.state === "up" } }
        - { name: each, for_each: [up, plain], http: "${url}/{item}" }
        - print: \${{ steps.one.json.ports[1] }} \${{ steps.each.results.map(r => r.json ?? "none") }}
    `,
  }).run(target);
  expect(lines(run), run.stderr).toEqual(['1.10 [{"state":"up","ports":[80,1.10]},"none"]']);
});

test('an answer that a shell cannot hold fails the step only if its `json` may be read', async () => {
  const url = await serve({ nul: '{"a": "\\u0000"}' });
  const reading = (expression) =>
    project({
      's.yaml': stringify({ steps: [{ name: 'ask', http: `${url}/nul` }, { print: `\${{ ${expression} }}` }] }),
    }).run('sh');
  expect(lines(await reading('steps.ask.status_code'))).toEqual(['200']);
  for (const expression of ['steps.ask.json.b ?? 1', 'toJson(steps.ask)'])
    expect(await reading(expression)).toMatchObject({ code: 1, stderr: expect.stringContaining('a NUL character') });
});

test.each(RUNTIMES)('%s: every value of a secret capture is masked, and a fault quotes none of it', async (target) => {
  const folder = project({
    's.yaml': `
      steps:
        - { local: cat good, capture: { name: login, as: json, secret: true } }
        - print: \${{ login.db.keys[0] }}
        - { local: cat bad, capture: { name: other, as: json, secret: true } }
    `,
    good: '{"db": {"keys": ["hunter\\u0032$"]}}',
    bad: '{"key": swordfish}',
  });
  const run = await folder.run(target);
  expect([run.code, ...lines(run)]).toEqual([1, '***']);
  expect(run.stderr).not.toMatch(/hunter|swordfish/);
});
