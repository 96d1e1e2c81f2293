import { describe, expect, test } from 'vitest';
import { toJson } from '../../src/values/json.ts';
import { parseToml, toToml } from '../../src/values/toml.ts';
import { NODE_TARGETS, project, runYaml, TARGETS } from '../support/project.ts';

test.each([
  [
    'a = 1.10\nb = 1.0\nc = +1_000\nd = 0o644\ne = 0xff\nf = -5e-7',
    '{"a":1.10,"b":1.0,"c":1000,"d":420,"e":255,"f":-5e-7}',
  ],
  ['id = 123456789012345678901234567890', '{"id":123456789012345678901234567890}'],
  [
    'a = 1979-05-27 07:32:00.999999-07:00\nb = [1979-05-27, 07:32:00]',
    '{"a":"1979-05-27 07:32:00.999999-07:00","b":["1979-05-27","07:32:00"]}',
  ],
  ['\uFEFFa = """x\r\ny"""\r\nb = true\r\n', '{"a":"x\\ny","b":true}'],
  [
    "inf = [ # = 1\n  [1.50], { 2.5 = 2.50, nan = \"= 3.50\" }, 4.50,\n]\n[[1e5]]\n2024-01-01 = '''= 1''''",
    '{"inf":[[1.50],{"2":{"5":2.50},"nan":"= 3.50"},4.50],"1e5":[{"2024-01-01":"= 1\'"}]}',
  ],
  [
    '__proto__.a = 1\n[b.__proto__]\nc = { __proto__ = 2 }',
    '{"__proto__":{"a":1},"b":{"__proto__":{"c":{"__proto__":2}}}}',
  ],
  ['"\\u0063onstructor".a = 1\n[toString.b]', '{"constructor":{"a":1},"toString":{"b":{}}}'],
  ['a = 1\r\nb = 2\r', '{"a":1,"b":2}'],
  ['', '{}'],
])('%j is read, and written back, without a change', (text, json) => {
  expect(toJson(parseToml(text))).toBe(json);
  expect(JSON.parse(toJson(parseToml(toToml(parseToml(text), 'it'))))).toEqual(JSON.parse(json));
  expect([{}.a, Object.a, {}.toString.b]).toEqual([undefined, undefined, undefined]);
});

test.each([
  ['a = 1\na = 2', 'is not TOML at line 2'],
  ['a = 1\n\npassword = hunter2', 'is not TOML at line 3'],
  ['a = 1\nb = [-inf]', 'has -inf at line 2'],
  ['a = 1\n# b\rc = 2', 'is not TOML at line 2'],
  [Buffer.from('\uFEFFa = "b"\r\n', 'utf16le').toString(), 'as UTF-16 does'],
  ['a = 01', 'is not TOML at line 1'],
  ['a = 1\nb = "c = 2', 'at line 2: a quote is never closed'],
  ['a = nan', 'has nan at line 1'],
  ['a = 1e999', 'has 1e999 at line 1'],
  ['a = 1\nb = 2024-13-01\n', 'is not TOML at line 2'],
])('%j is refused', (text, message) => {
  expect(() => parseToml(text)).toThrow(message);
  expect(() => parseToml(text)).not.toThrow('hunter2');
});

test('what the library would spoil is written as it is, or refused', () => {
  const data = { port: 8080, tiny: 1e-7, colour: '\x1b[1m\x1b[0m\r\n', '#0': '#0' };
  expect(toToml(data, 'it')).toBe('port = 8080\ntiny = 1e-7\ncolour = "\\u001b[1m\\u001b[0m\\r\\n"\n"#0" = "#0"\n');
  expect(() => toToml({ a: [1, { b: null }] }, 'it')).toThrow('it has no value at a.1.b');
  expect(() => toToml({ a: [{ b: 1 }, 'c'] }, 'it')).toThrow('without changing it');
  expect(() => toToml({ a: { toISOString: 'b' } }, 'it')).toThrow('without changing it');
});

describe.each(TARGETS)('%s', (target) => {
  test('TOML that is known when building is read and written', async () => {
    const { stdout, stderr } = await runYaml(
      target,
      `
      variables:
        defined:
          text: "[db]\\nport = 5432\\nversion = 1.10"
      steps:
        - print: \${{ parseToml(text).db.version }} \${{ parseToml("=", "none") }}
        - print: \${{ toToml(parseToml(text)).trim() }}
      `,
    );
    expect(stdout, stderr).toBe('1.10 none\n[db]\nport = 5432\nversion = 1.10\n');
  });
});

const AT_RUN_TIME = `
steps:
  - local: printf 'ports = [80, 443]\\n'
    capture: { name: settings, as: toml }
  - print: \${{ toToml(settings).trim() }}
  - print: \${{ parseToml(env.EXTRA ?? "a = 1").a }}
  - print: \${{ toToml(settings.ports) }}
`;

test.each(NODE_TARGETS)('%s: output is captured as TOML, and only a table is written', async (target) => {
  const { code, stdout, stderr } = await runYaml(target, AT_RUN_TIME);
  expect([code, stdout]).toEqual([1, 'ports = [ 80, 443 ]\n1\n']);
  expect(stderr).toContain('`settings.ports` must be a table, but it is a list');
});

test('the shell target refuses TOML that only a run knows', async () => {
  const { code, stderr } = await project({ 's.yaml': AT_RUN_TIME }).scc(['build', 's.yaml', '--target', 'sh']);
  expect(code).not.toBe(0);
  expect(stderr.match(/E702.*TOML/g)).toHaveLength(2);
  expect(stderr).toMatch(/E701.*`toToml`/);
});
