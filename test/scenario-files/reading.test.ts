import { describe, expect, test } from 'vitest';
import { Diagnostics } from '../../src/compiler/diagnostics/diagnostics.ts';
import { decodeText } from '../../src/files/decode.ts';
import { toPlain } from '../../src/files/documents/build.ts';
import { parseText } from '../../src/files/documents/parse.ts';
import { load, merged } from './load.ts';

const parse = (text, format) => parseText(text, format, 'f', new Diagnostics());

describe('a file reads alike however it was saved', () => {
  const text = 'city: Zürich – 5 €\nnext: line\n';
  const utf16 = (value) => Buffer.from(value, 'utf16le');
  test.each([
    ['plain', Buffer.from(text), 'utf-8'],
    ['BOM', Buffer.from(`\uFEFF${text}`), 'utf-8'],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n')), 'utf-8'],
    ['CRLF twice', Buffer.from(text.replaceAll('\n', '\r\r\n')), 'utf-8'],
    ['CR', Buffer.from(text.replaceAll('\n', '\r')), 'utf-8'],
    ['UTF-16 LE', utf16(`\uFEFF${text}`), 'utf-16le'],
    ['UTF-16 LE, no BOM', utf16(text), 'utf-16le'],
    ['UTF-16 BE', utf16(`\uFEFF${text}`).swap16(), 'utf-16be'],
    ['UTF-16 BE, no BOM', utf16(text).swap16(), 'utf-16be'],
    ['Windows-1252', Buffer.from('city: Z\xfcrich \x96 5 \x80\nnext: line\n', 'latin1'), 'windows-1252'],
  ])('%s', (_, bytes, encoding) => expect(decodeText(bytes)).toEqual({ text, encoding }));

  test('a replacement character that is really in the file is UTF-8', () => {
    expect(decodeText(Buffer.from('a\uFFFD'))).toEqual({ text: 'a\uFFFD', encoding: 'utf-8' });
  });
});

test.each([
  ['yaml', '1.10', 1.1],
  ['yaml', '0644', '0644'],
  ['yaml', 'no', 'no'],
  ['yaml', 'True', true],
  ['yaml', '0x1F', 31],
  ['yaml', '12e345', '12e345'],
  ['yaml', '22:22', '22:22'],
  ['yaml', '2024-01-02', '2024-01-02'],
  ['yaml', '123456789012345678901234567890', '123456789012345678901234567890'],
  ['toml', '1.10', 1.1],
  ['toml', '1_000', 1000],
  ['toml', '0o644', 420],
  ['toml', '07:32:00', '07:32:00'],
  ['toml', '123456789012345678901234567890', '123456789012345678901234567890'],
])('%s keeps the spelling of %s', async (format, text, value) => {
  const root = await parse(format === 'yaml' ? `a: ${text}` : `a = ${text}`, format);
  expect(root.fields.a).toMatchObject({ text, value });
});

test.each([
  ['yaml', 'a: one {x} two\n  three {y}'],
  ['yaml', "a: 'it''s ''{x}''\n\n   and {y}'"],
  ['yaml', 'a: "\\"\\t\\u00e9\\U0001F600😀\\x20{x}\\\n   \\ \\n{y}"'],
  ['yaml', 'a: |+ # {z}\n    one\n\n      {x} \\n\n    {y}\n\n'],
  ['yaml', 'a: &n !!str >-\n  one\n  {x}\n\n    two\n  {y}\n'],
  ['toml', 'a = "\\"\\\\\\n\\u0020\\U0001F600{x} \\\\{y}"'],
  ['toml', "a = 'c:\\n {x} {y}'"],
  ['toml', 'a = """\none \\  \n\n   {x}"\\n\n{y}""""'],
  ['toml', "a = '''\n'{x}\\\n  {y}'''"],
])('a stretch of a string is found in the file: %s %j', async (format, text) => {
  const { a } = (await parse(text, format)).fields;
  for (const hole of ['{x}', '{y}']) {
    const { line, column, length } = a.locate(a.text.indexOf(hole), hole.length);
    expect(text.split('\n')[line - 1].slice(column - 1, column - 1 + length)).toBe(hole);
  }
});

test("merge keys give way to a table's own keys, and to an earlier merge", async () => {
  const root = await parse(
    'a: &a {p: 1, q: 1}\nb: &b {q: 2, r: 2}\nc: {p: 3, <<: [*a, *b]}\nd: {<<: *a, p: 4}',
    'yaml',
  );
  expect(toPlain(root)).toMatchObject({ c: { p: 3, q: 1, r: 2 }, d: { p: 4, q: 1 } });
});

test('TOML tables, lists of tables and dotted keys nest', async () => {
  const root = await parse('[[s]]\na.b = 1\n[s.t]\nc = 2\n[[s]]\n[[s.u]]\nd = { e.f = [3] }', 'toml');
  expect(toPlain(root)).toEqual({ s: [{ a: { b: 1 }, t: { c: 2 } }, { u: [{ d: { e: { f: [3] } } }] }] });
});

test.each([
  ['s.yaml', 'env: {__proto__: a, constructor: b}'],
  ['s.toml', 'env = { __proto__ = "a", constructor = "b" }'],
  ['s.json', '{\n\t"env": {"__proto__": "a", "constructor": "b"}\n}'],
  ['toml-with-no-extension', '# note\n[env]\n__proto__ = "a"\nconstructor = "b"'],
  ['yaml-with-no-extension', '---\nenv: {__proto__: a, constructor: b}\n---\n'],
])('no key is special in %s', async (name, text) => {
  expect(JSON.stringify(await merged({ [name]: text }))).toBe('{"env":{"__proto__":"a","constructor":"b"}}');
});

test('every usual slip has its own hint', async () => {
  const slips = [
    ['s.yaml', 'steps:\n  - local: {tool} --version'],
    ['s.yaml', 'steps:\n  - local: echo note: this'],
    ['s.yaml', 'steps:\n  - local: "$HOME/x" --now'],
    ['s.yaml', 'steps:\n  - { local: echo {name} }'],
    ['s.yaml', 'steps:\n  - { print: ${{ 1 }} }'],
    ['s.yaml', 'steps:\n  - print: {{ name }}'],
    ['s.yaml', 'steps:\n\t- local: x'],
    ['s.yaml', 'steps:\n  - local: x\n   name: y'],
    ['s.yaml', 'steps:\n  - local: "echo\n  - local: y\n'],
    ['s.yaml', 'steps:\n  - local: ! grep -q x f'],
    ['s.yaml', 'steps:\n  - hosts: [web, !db]'],
    ['s.yaml', 'embed: *.conf'],
    ['s.yaml', 'embed: "C:\\Users\\me"'],
    ['s.yaml', 'embed: "C:\\temp"'],
    ['s.yaml', 'x-a: &a [*a]'],
    ['s.yaml', 'env: {<<: text}'],
    ['s.yaml', 'name: a\nname: b'],
    ['s.yaml', 'name: a\n---\nname: b'],
    ['s.yaml', Buffer.from('name: Z\xfcrich', 'latin1')],
    ['s.yaml', Buffer.from('\x7fELF\0\0\0\0\0\0', 'latin1')],
    ['s.yaml', '```yaml\nsteps:\n  - print: a\n```\n'],
    ['s.yaml', 'steps:\n  - print: a\n```\n'],
    ['s.yaml', '~~~\nsteps:\n  - print: a\n~~~\n'],
    ['s.yaml', 'Save this as s.yaml:\n\n```\nsteps:\n  - print: a\n```\n'],
    ['s.json', '```json\n{"steps": []}\n```\n'],
    ['s.toml', '```toml\nname = "a"\n```\n'],
    ['s.toml', 'name = “shop”'],
    ['s.toml', 'name =\u00a0"shop"'],
    ['s.toml', 'embed = "C:\\Users\\me"'],
    ['s.toml', '[[steps]]\nlocal = "grep \\d f"'],
    ['s.toml', '[[steps]]\nlocal = "echo "hi" there"'],
    ['s.toml', 'mode = 0644'],
    ['s.toml', 'name = shop'],
    ['s.toml', 'name: shop'],
    ['s.toml', 'embed = ["a"\n"b"]'],
    ['s.toml', '<<<<<<< HEAD\nname = "a"'],
    ['s.toml', '[server]\nport = 1\n[server]'],
    ['s.toml', '[credentials]\npassword = "open sesame'],
  ];
  let said = '';
  for (const [name, text] of slips) said += `${(await load({ [name]: text })).said}\n`;
  await expect(said).toMatchFileSnapshot('snapshots/reading.txt');
});
