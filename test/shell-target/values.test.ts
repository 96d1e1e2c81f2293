import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { lines } from '../support/project.ts';
import { reference, scripted } from './support.ts';

const INPUTS = {
  s: ['string', `  Héllo, 'wörld' "ß" $x \\ 😀 ΟΔΟΣ\tend  `],
  v: ['string', 'api-1.20.3+build.7'],
  lines: ['string', 'one\r\ntwo 22\n\nfour'],
  path: ['string', '/srv/app/x.tar.gz'],
  empty: ['string', ''],
  n: ['integer', '-7'],
  m: ['integer', '010'],
  ratio: ['number', '1.50'],
  yes: ['boolean', 'on'],
  names: ['list', '["b", "it\'s", "", "a b", "10", "9"]'],
};

const EXPRESSIONS = String.raw`
[s.length, s.trim(), s.trimStart(), s.trimEnd(), s.toUpperCase(), s.toLowerCase(), base64(s), fromBase64(base64(s)), sha256(s), encodeURIComponent(s)]
[s.slice(3, -4), s.substring(9, 2), s.at(-3), s.charAt(99), s.charCodeAt(3), s[3], s.indexOf("l", 5), s.lastIndexOf("l")]
[v.padStart(22, "xy"), v.padEnd(20), v.repeat(2), v.concat("a", v), v.includes("+b"), v.includes(empty), v.startsWith("api"), v.endsWith("i", 3)]
[v.split("."), v.split(""), v.split(/[.+-]/, 3), v.split(/(\d)\./), empty.split(","), lines.split(/\r?\n/), words(lines)]
[v.replace(".", "$&$&"), v.replaceAll(".", s), v.replace(/(\w+)-(\d+)/, "$2$1$3$$"), v.replace(/\d+/g, d => String(Number(d) + 1))]
[v.match(/(\d+)\.(\d+)(x)?/), v.match(/\d+/g), v.search(/\+/), /^API/i.test(v), v.match(/nothing/) ?? "none"]
[v.match(/a|api/), v.match(/.*?\d/), v.match(/(?<=\.)\d+(?!\d*\.)/), v.match(/(?:(a)|(p)|i)+/), v.match(/\b\w{2,3}\b/g)]
[lines.match(/^\w+$/gm), lines.match(/(\d)\1/), lines.match(/e.+f/s), lines.match(/(o*)*n/), s.match(/[^\x00-\x7f]+/g)]
[basename(path), stem(path), ext(path), dir(path), dir(v), dir(empty), stem(".rc" + empty), basename(path + "//"), abspath(path + "/../y")]
[n + m, n - m, n * m, n % 3, m ** 3, -n, ~n, n & 12, n >>> 28, n >> 1, m << 30, Math.abs(n), Math.max(n, m, 3), Math.min(n, m)]
[Math.floor(n / 2), Math.ceil(n / 2), Math.round(n / 2), Math.trunc(n / 2), Math.sign(n), parseInt(v.slice(6)), Number("0x1f" + empty)]
[ratio, ratio > 1, ratio <= 1.5, ratio === 1.5, m === 10, m, "n" + m, String(m), typeof n, typeof names, yes && n > 0, !yes || n < 0]
[names.length, names[1], v[m], range(12)[m], names.at(-1), names.slice(1, -2), names.includes(""), names.indexOf("10"), names.join("|"), [...names, v]]
[names.toSorted(), names.toSorted((a, b) => a.length - b.length), names.toReversed(), names.concat([v], v), names.map((x, i) => x + i)]
[names.filter(x => x.length > 1), names.find(x => x.length > 3), names.findLastIndex(x => x === ""), names.some(x => x === v), names.every(x => x !== v)]
[names.map((x, i, all) => all.filter((y, j, same) => same[i] === y).length + all.length)]
[lines.repeat(400).replaceAll("\n", "|").slice(-30), lines.replaceAll("\n", "|"), lines.split("a")]
[range(m * 150).map(x => x * 2).filter(x => x > 4).toReversed().slice(1).join(), Object.fromEntries([[v, v], [path, 1], [v, path], [empty, 2]])]
[names.flatMap(x => names.filter(y => y.length > x.length + 2)), names.reduce((all, x) => all + x.length, 0), sum(range(m)), range(m, n, -5)]
[Object.keys({ a: n, [v]: m }), Object.entries({ ...{ a: n }, b: [m] }), Object.fromEntries(names.slice(0, 2).map(x => [x, n])), { a: n } === { a: -7 }]
[toJson({ a: [n, {}], s, none: names[9] }, 2), toYaml({ names, n, yes, lines: lines.replace("\r", ""), deep: [{ v, e: [] }, [path]], no: "no" + empty })]
`
  .trim()
  .split('\n');

const required = Object.fromEntries(Object.entries(INPUTS).map(([name, [type]]) => [name, { type }]));
const inputs = Object.entries(INPUTS).map(([name, [, value]]) => ({ name, value, origin: '--var' }));
const args = inputs.flatMap(({ name, value }) => ['--var', `${name}=${value}`]);

test('expressions give what the evaluator gives', async () => {
  const steps = EXPRESSIONS.map((expression) => ({ print: `\${{ toJson(${expression}) }}` }));
  const script = await scripted(stringify({ variables: { required }, steps }));
  const expected = await reference(script.program, { inputs });
  expect(expected.code).toBe(0);
  for (const shell of ['dash', 'bash']) {
    const run = await script.run(args, { shell: [shell] });
    expect([run.code, ...lines(run)], `${shell}: ${run.stderr}`).toEqual([0, ...lines(expected)]);
  }
});

test("a number in a file's own notation counts as its size, and goes into JSON as digits", async () => {
  const script = await scripted({
    's.yaml': 'parent: s.toml',
    's.toml': `
      variables.required.size = { type = "integer", default = 1_024 }
      variables.defined.mask = 0xf_f
      [[steps]]
      for_each = [0x1F, 0o17, 0b11, 1_000]
      timeout = 1_000
      retry = 0x2
      local = 'echo {item} {json:item} $(( {item} + {size} )) \${{ item + mask }} \${{ item > 0xf }} \${{ Number(item) }} \${{ range(size)[item] ?? -1 }}'
    `,
  });
  expect(lines(await script.run())).toEqual([
    '0x1F 31 1055 286 true 31 31',
    '0o17 15 1039 270 false 15 15',
    '0b11 3 1027 258 false 3 3',
    '1_000 1000 2024 1255 true 1000 1000',
  ]);
});

test('a number that the shell cannot compute with fails the step, and says so', async () => {
  const script = await scripted(`
    variables: { required: { text: {} } }
    steps:
      - print: \${{ Number(text) * 1000 }}
  `);
  for (const [text, cause] of [
    ['1.5', 'is the fraction 1.5'],
    ['9000000000000000', 'has more than 18 digits'],
  ]) {
    const { code, stdout, stderr } = await script.run(['--var', `text=${text}`]);
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toContain(cause);
    expect(stderr).toContain('--target node');
  }
});

/** Each looks like one of the script's own types, marks or separators. */
const TEXTS = ['nginx:latest', 'x:k:y', ':v:', 'k v:l', "l 'sa'", 't', '?k', '@k', 'word:l', '-', '*', '=', ''];

test('a text stays what it is, whatever it looks like', async () => {
  const steps = [
    { for_each: 'texts', local: `printf '%s\\n' {item} "{item}"` },
    { for_each: 'texts.map(x => [x, x])', as: ['k', 'v'], print: '{k}\n{v}\n' },
    { for_each: 'Object.fromEntries(texts.map(x => [x, x]))', as: ['k', 'v'], print: '{k}\n{v}\n' },
    { for_each: 'texts', steps: [{ set: { copy: '{item}' } }, { local: ['printf', '%s\\n', '{item}', '{copy}'] }] },
  ];
  const script = await scripted(stringify({ variables: { required: { texts: { type: 'list' } } }, steps }));
  const run = await script.run(['--var', `texts=${JSON.stringify(TEXTS)}`]);
  expect(lines(run), run.stderr).toEqual(steps.flatMap(() => TEXTS.flatMap((text) => [text, text])));
});

test('holes with like names stay apart, and a line of text that starts with # hides no code', async () => {
  const script = await scripted(`
    variables: { required: { ip: { default: a }, ip1: { default: b } } }
    steps:
      - local: echo {ip1} ${'{ip}'.repeat(10)}
      - print: \${{ (ip + "\\n#").trimEnd().toUpperCase() }}
  `);
  expect(await script.run()).toMatchObject({ code: 0, stdout: `b ${'a'.repeat(10)}\nA\n#\n` });
});

// The run's output ends only once every process that holds it has gone.
test('quick steps leave no timer behind', async () => {
  const script = await scripted('steps: [{ for_each: range(40), local: "true", timeout: 10m }]');
  expect(await script.run()).toMatchObject({ code: 0 });
});

test('a jitter that is no number is refused, not taken for none', async () => {
  const script = await scripted(`
    variables: { required: { spread: { default: some } } }
    steps: [{ local: echo ran; exit 1, retry: { attempts: 2, jitter: "{spread}" } }]
  `);
  const stderr = expect.stringContaining('jitter must be a number, but it is the text "some"');
  expect(await script.run()).toMatchObject({ code: 1, stdout: 'ran\n', stderr });
});

test('a user or a log that comes out empty fails the step before it runs', async () => {
  const script = await scripted(`
    server: { host: h }
    variables: { required: { empty: { default: "" } } }
    steps:
      - { remote_sudo: { command: echo ran, user: "{empty}" }, allow_failure: true }
      - local: { command: echo ran, detach: "{empty}" }
  `);
  const { code, stdout, stderr } = await script.run(['--local']);
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr).toMatch(/`user` is empty.*`detach` is empty/s);
});
