import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseEnvFile } from '../../src/runtime/env/env-file.ts';
import { UsageError } from '../../src/values/errors.ts';

const OUTER = new Map([
  ['HOST', 'db'],
  ['EMPTY', ''],
]);
const parse = (content) => Object.fromEntries(parseEnvFile(Buffer.from(content), 'app.env', (name) => OUTER.get(name)));

test.each([
  ['A=x#y', 'x#y'],
  ['A=#fff', '#fff'],
  ['A=x y  # note', 'x y'],
  ['A= # note', ''],
  ['A=', ''],
  ['A=  \nB=1', ''],
  ['  export  A = a=b ', 'a=b'],
  ['A=1\nexport A\nA=2', '2'],
  ["A='p$1q ${HOST} \\n'", 'p$1q ${HOST} \\n'],
  ['A=pa$HOST $(id) `id`', 'pa$HOST $(id) `id`'],
  ['A=it\'s "so"', 'it\'s "so"'],
  ['A=C:\\new\\dir', 'C:\\new\\dir'],
  ["A='it'\\''s'", "it's"],
  ['A="a\\n\\"b\\" \\\\ \\d \\${HOST} # c" # note', 'a\n"b" \\ \\d ${HOST} # c'],
  ['A="one\n# two\n\nthree\\\nfour"', 'one\n# two\n\nthreefour'],
  ["A='one\ntwo'", 'one\ntwo'],
  ['A=pg://${HOST}/x', 'pg://db/x'],
  ['HOST=own-${HOST}\nA="${HOST}"', 'own-db'],
  ['A=${NONE:-a b}|${EMPTY:-c}|${EMPTY-d}|${NONE:-}|${NONE:-${HOST}}|${HOST:-${NONE}}', 'a b|c|||db|db'],
])('%j gives %j', (content, value) => {
  expect(parse(content).A).toBe(value);
});

test('gives the same values however it was saved', () => {
  const text = '# é\nA=Zürich\nB="one\ntwo"\n';
  const windows = text.replaceAll('\n', '\r\n');
  for (const saved of [
    `\uFEFF${text}`,
    windows,
    Buffer.from(`\uFEFF${windows}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ]) {
    expect(parse(saved)).toEqual({ A: 'Zürich', B: 'one\ntwo' });
  }
});

test.each([
  ['A=1\nhunter2', 'app.env:2: expected NAME=value'],
  ['\n\n1A=hunter2', 'app.env:3: expected NAME=value'],
  ['A=1\nB="hunter2\nC=3\n', 'app.env:2: the " that opens this value is never closed'],
  ["A='x'hunter2", 'app.env:1: there is more text after the quote that closes this value'],
  ['A=${hunter2', 'app.env:1: expected ${NAME} or ${NAME:-default}'],
  ['A=1\nB=${ROOT}/data', 'app.env:2: ${ROOT} is not set'],
  ['A=first\nB=hunter\0two', 'app.env:2: this line holds a NUL byte'],
])('refuses %j', (content, message) => {
  expect(() => parse(content)).toThrow(expect.objectContaining({ message }));
});

const awkward = fc.string({ unit: fc.constantFrom(...'A=\'"\\${}:-# \n\té', 'export ', '${HOST'), maxLength: 25 });

test('any value survives either kind of quotes', () => {
  const property = fc.property(awkward, (value) => {
    const content = `A='${value.replaceAll("'", "'\\''")}'\nB="${value.replace(/["\\$]/g, '\\$&')}"`;
    expect(parse(content)).toEqual({ A: value, B: value });
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test('any text is parsed or refused with its line', () => {
  const property = fc.property(awkward, (text) => {
    try {
      parse(`A=${text}`);
    } catch (error) {
      expect(error).toBeInstanceOf(UsageError);
      expect(error.message).toMatch(/^app\.env:\d+: /);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
  expect(() => parse(`A=${'${X:-'.repeat(50_000)}`)).toThrow(UsageError);
});
