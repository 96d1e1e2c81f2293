import { describe, expect, test } from 'vitest';
import { pathGlob } from '../../src/files/path-glob.ts';
import { nameGlob } from '../../src/program/glob.ts';
import { checkYaml, lines, project, RUNTIMES, runYaml } from '../support/project.ts';

const TEXT = `${'a'.repeat(50)}.`;
const ENDLESS = '^(a+)+$';

describe.each(RUNTIMES)('in %s', (target) => {
  test("a search ends with its step's timeout, and its default is not taken", async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - { local: echo ${TEXT}, timeout: 1s, extract: { v: { patterns: '${ENDLESS}', default: none } } }
        - print: "{v}"
      finally: [{ print: cleanup }]
    `,
    );
    expect(run).toMatchObject({ code: 1, stdout: `${TEXT}\ncleanup\n`, stderr: expect.stringContaining('timed out') });
  });

  test('a search ends with a signal', async () => {
    const yaml = `steps: [{ local: echo ${TEXT}, extract: { v: '${ENDLESS}' } }]\nfinally: [{ print: cleanup }]`;
    const { child, sees, done } = await project({ 's.yaml': yaml }).start(target);
    await sees(`${TEXT}\n`);
    setTimeout(() => child.kill('SIGTERM'), 500);
    expect(await done).toMatchObject({ code: 143, stdout: `${TEXT}\ncleanup\n` });
  });

  test('a search that is slow but ends gives its match', async () => {
    const text = 'a'.repeat(target === 'sh' ? 17 : 23);
    const yaml = `steps: [{ local: echo ${text}.b, extract: { v: '^(?:a+)+$|(b)' } }, { print: "{v}" }]`;
    expect(lines(await runYaml(target, yaml)).at(-1)).toBe('b');
  });

  test("a regex in an expression ends with its step's timeout", async () => {
    const yaml = `variables: { required: { t: {} } }\nsteps: [{ print: "\${{ [t].some(x => /${ENDLESS}/.test(x)) }}", timeout: 1s }]`;
    const run = await runYaml(target, yaml, ['--var', `t=${TEXT}`]);
    expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('timed out') });
  });

  test('a file without end is refused', async () => {
    const files = project({ 's.yaml': 'steps: [{ print: ran }]', big: Buffer.alloc(2 ** 24 + 1, 'a') });
    const command = await files.command(target);
    for (const [args, limit] of [
      [['--dotenv', '/dev/zero'], '4 MiB'],
      [['--var-file', 'big'], '16 MiB'],
    ])
      expect(await files.spawn([...command, ...args]).done).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(limit),
      });
  });

  test('a large capture is whole, and one without end is refused', async () => {
    const run = await runYaml(
      target,
      `
      steps:
        - { local: "seq 5000 && echo aside >&2 && seq 5000 && printf \\"it's\\"", capture: all }
        - { local: cksum, stdin: "{all}" }
        - local: "{ seq 5000 && seq 5000 && printf \\"it's\\"; } | cksum"
        - { local: "yes", capture: endless }
    `,
    );
    const [captured, direct] = lines(run);
    expect(captured).toBe(direct);
    expect(run).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^aside$.*larger than the (64 MiB|250,000 lines)/ms),
    });
  });
});

test.each([
  ['a selector', `hosts: { ${TEXT}: {} }\nsteps: [{ hosts: '/${ENDLESS}/', print: x }]`, 'E429', 'limit of 3 s'],
  ['a constant', `steps: [{ print: "\${{ '${TEXT}'.replace(/${ENDLESS}/, '') }}" }]`, 'E429', 'limit of 3 s'],
  [
    'a default',
    `variables: { required: { a: { pattern: '(a+)+', default: ${TEXT} } } }\nsteps: [{ print: "{a}" }]`,
    'E2',
    'limit of 3 s',
  ],
  ['ranges', 'steps: [{ print: "${{ range(900000).map(a => range(900000)).length }}" }]', 'E429', '3 million items'],
  ['modifiers', `steps: [{ print: "{${'trim:'.repeat(5000)}hostname}" }]`, 'E104', '100 modifiers'],
])('the compiler refuses %s past its limit, at its place', async (_, yaml, code, limit) => {
  const { code: exitCode, stderr } = await checkYaml(yaml, ['--target', 'sh']);
  expect(exitCode).toBe(2);
  for (const part of [code, limit, '--> s.yaml:']) expect(stderr).toContain(part);
});

test.each([
  ['[range(500000)].flatMap(all => all.map(a => all)).length', '30 million items'],
  ['range(60).reduce((all, a) => all.concat(all), [0]).length', '16 million items'],
])('%s fails its step', async (expression, limit) => {
  const run = await runYaml('interpret', `steps: [{ print: "\${{ ${expression} }}" }]`);
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining(limit) });
});

test.each([nameGlob, pathGlob])('a glob with many stars ends, and means what it did', (compile) => {
  expect(compile(`${'*a'.repeat(40)}*b`).test('a'.repeat(200))).toBe(false);
  const matched = (glob) => ['ab1', 'a1b1', 'abab1', 'a1', 'b1a'].filter((name) => compile(glob).test(name));
  expect(matched('*a*b*1')).toEqual(['ab1', 'a1b1', 'abab1']);
  expect(matched('*[ab]1*?')).toEqual(['a1b1', 'b1a']);
  expect(matched('a**b?')).toEqual(['ab1', 'a1b1', 'abab1']);
});

test('the pattern of an `edit` ends, and the file stays', async () => {
  const files = project({ 'a.conf': TEXT });
  const edit = { path: files.path('a.conf'), match: ENDLESS, line: 'x' };
  const run = await runYaml('interpret', JSON.stringify({ server: { transport: 'local' }, steps: [{ edit }] }));
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('limit of 3 s') });
  expect(files.read('a.conf')).toBe(TEXT);
});

test.each([
  ['{% set l = range(99999) %}{% for a in l %}{% for b in l if false %}{% endfor %}{% endfor %}', '5000000 steps'],
  [
    "{% set n = namespace(a='a' * 9999) %}{% for i in range(40) %}{% set n.a = [n.a, n.a] %}{% endfor %}{{ n.a }}",
    'the limit is 67108864',
  ],
])('the template %s fails its step', async (template, limit) => {
  const files = project({ 's.yaml': 'steps: [{ write: { template: t.j2, destination: out } }]', 't.j2': template });
  expect(await files.run('interpret')).toMatchObject({ code: 1, stderr: expect.stringContaining(limit) });
});
