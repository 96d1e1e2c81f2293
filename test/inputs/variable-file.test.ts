import TOML from '@iarna/toml';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import YAML from 'yaml';
import { parseVariableFile } from '../../src/runtime/inputs/variable-file.ts';
import { UsageError } from '../../src/values/errors.ts';

const read = (name, content) =>
  Object.fromEntries(parseVariableFile(Buffer.from(content), name, {}).map((given) => [given.name, given.value]));
const plain = (value) => JSON.parse(JSON.stringify(value));

const PIECES = [...'ab1 \n\t:#-,[]{}"\'\\|>&*!é.=', ': ', ' #', '\n\n', 'some more words '];
const text = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 12 });
const key = fc.string({ unit: fc.constantFrom(...'ab1 :#-.é"'), minLength: 1, maxLength: 4 });
const { table } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.integer(),
    fc.boolean(),
    fc.array(tie('value'), { maxLength: 3 }),
    tie('table'),
  ),
  table: fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
}));

describe.each([
  ['json', '{\n"version": 1.10, "id": 123456789012345678901234567890,\n"city": "Zürich", "tls": "no"}\n'],
  ['yaml', '# release\nversion: 1.10\nid: 123456789012345678901234567890\ncity: Zürich\ntls: no\n'],
  ['toml', "# release\nversion = 1.10\nid = 123456789012345678901234567890\ncity = 'Zürich'\ntls = 'no'\n"],
  ['env', '# release\nversion=1.10\nid=123456789012345678901234567890\nexport city=Zürich\ntls=no\n'],
])('%s', (extension, content) => {
  test('keeps spellings, however it was saved or named', () => {
    const windows = content.replaceAll('\n', '\r\n');
    for (const saved of [
      content,
      `\uFEFF${windows}`,
      Buffer.from(`\uFEFF${windows}`, 'utf16le'),
      Buffer.from(content, 'latin1'),
    ]) {
      for (const name of [`v.${extension}`, 'stdin']) {
        expect(Object.values(read(name, saved)).join()).toBe('1.10,123456789012345678901234567890,Zürich,no');
      }
    }
  });
});

test.each([
  '',
  '---\na: 1\n...\n',
  'a:\n- x\n-\n  - y\n- - z\n- k: 1\n  l: [1, {m: n,}, "o", ]\nb:\n',
  "url: http://x:80/#y # note\nlong: one\n  two\n\n  three\n\"q\": 'it''s'",
  'a: |\n  one\n    two\n\nb: >-\n  one\n  two\n\n    kept\n  three\nc: |+\n  x\n\nd: |2\n    x\n',
  'base: &base\n  a: 1\n  b: &n 2\nprod:\n  a: 3\n  <<: *base\nlist: [*n, &s x, *s]\n',
  '__proto__: {polluted: 1}',
])('reads %j as the yaml package does', (content) => {
  expect(plain(read('v.yaml', content))).toEqual(YAML.parse(content, { merge: true }) ?? {});
});

test('reads whatever the yaml package writes', () => {
  const style = fc.record({
    defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_DOUBLE', 'QUOTE_SINGLE', 'BLOCK_LITERAL', 'BLOCK_FOLDED'),
    collectionStyle: fc.constantFrom('block', 'flow'),
    indentSeq: fc.boolean(),
    lineWidth: fc.constantFrom(0, 30),
  });
  const property = fc.property(table, style, (data, options) => {
    const content = YAML.stringify(data, { ...options, defaultKeyType: 'PLAIN' });
    fc.pre(YAML.parseDocument(content).errors.length === 0);
    expect(plain(read('v.yaml', content))).toEqual(YAML.parse(content));
  });
  fc.assert(property, { seed: 5, numRuns: 400 });
});

test('never reads valid YAML otherwise than the yaml package does', () => {
  const unit = fc.constantFrom(...'x \n"\',[]{}|>#:-', 'b: ', '\nc: ', '\n  d: ', '\n  ', '- ', '\n- ', '&e ', '*e');
  const property = fc.property(fc.string({ unit, maxLength: 9 }), (rest) => {
    const document = YAML.parseDocument(`a: ${rest}\n`);
    let ours: unknown;
    try {
      ours = plain(read('v.yaml', `a: ${rest}\n`));
    } catch (error) {
      expect(error).toBeInstanceOf(UsageError);
      return;
    }
    if (document.errors.length === 0) expect(ours).toEqual(document.toJS());
  });
  fc.assert(property, { seed: 6, numRuns: 1500 });
});

test('reads TOML as the TOML package does', () => {
  const byHand = `a.b = 0x1f\n"c d" = [ 1_000, # note\n 'x', {e = -1.5e3}, ]\nf = """\none \\\n  two\\u00e9""""\n[[g]]\n[g.h]\ni = true\n[[g]]\n`;
  expect(plain(read('v.toml', byHand))).toEqual(plain(TOML.parse(byHand)));
  expect(read('v.toml', 'on = 2024-01-02 03:04:05Z')).toEqual({ on: '2024-01-02 03:04:05Z' });
  const property = fc.property(table, (data) => {
    expect(plain(read('v.toml', TOML.stringify(data)))).toEqual(plain(TOML.parse(TOML.stringify(data))));
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});

const laughs = Array.from({ length: 12 }, (_, level) => `k${level + 1}: &k${level + 1} [${`*k${level},`.repeat(9)}]`);

test.each([
  ['v.yaml', 'a: 1\na: 2', 'v.yaml:2: a is given twice'],
  ['v.yaml', 'a: 1\nb: !hunter2', 'v.yaml:2: a variable file cannot hold YAML tags'],
  ['v.yaml', 'a: &hunter2\nb: 1', 'v.yaml:1: an anchor (&) has no value'],
  ['v.yaml', 'a: *hunter2', 'v.yaml:1: no anchor above has this name'],
  ['v.yaml', 'a: @hunter2', 'v.yaml:1: a value cannot start like this'],
  ['v.yaml', 'a: hunter2: x', 'v.yaml:1: there is more text after the value'],
  ['v.yaml', 'a:\n\tb: 1', 'v.yaml:2: this line is indented with a tab'],
  ['v.yaml', 'a:\n    b: 1\n  c: 2', 'v.yaml:3: this line is not indented like those above'],
  ['v.yaml', 'a: 1\n---\na: 2', 'v.yaml:3: a variable file holds one document'],
  ['v.yaml', 'a: [1,\n2\n', 'v.yaml:1: this [ is never closed'],
  ['v.yaml', '- a', 'v.yaml:1: expected names with their values'],
  ['v.yaml', `k0: &k0 x\n${laughs.join('\n')}`, 'v.yaml:8: the aliases expand to more than 16 MiB'],
  ['v.yaml', `a: ${'['.repeat(100_000)}`, 'v.yaml:1: this value is nested too deeply or is too long'],
  ['v.toml', 'a = 1\nb = hunter2', 'v.toml:2: expected a value'],
  ['v.toml', 'a = 1.2.3', 'v.toml:1: there is more text after the value'],
  ['v.toml', 'a = "C:\\data"', 'v.toml:1: a backslash starts an unknown escape'],
  ['v.toml', 'a = 1\na = 2', 'v.toml:2: a is given twice'],
  ['v.toml', '[a]\n[a]', 'v.toml:2: this table is given twice'],
  ['v.json', '{"a": 1,\n}', 'v.json:2: this is not valid JSON'],
  ['v.json', '{"a": hunter2}', 'v.json is not valid JSON'],
  ['vars', 'a=1\nhunter2', 'vars:2: expected NAME=value'],
])('refuses a bad %s (%#)', (name, content, message) => {
  expect(() => read(name, content)).toThrow(expect.objectContaining({ message }));
});

test('names a no-break space as the cause', () => {
  const help = expect.stringContaining('no-break space');
  expect(() => read('v.toml', 'a =\xa01')).toThrow(expect.objectContaining({ help }));
});
