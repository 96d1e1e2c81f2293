import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Masker } from '../../src/values/secrets/masker.ts';
import { isSecretEnv } from '../../src/values/secrets/names.ts';
import { Numeral } from '../../src/values/value.ts';

function masker(...secrets) {
  const made = new Masker();
  for (const secret of secrets) made.add(secret);
  return made;
}

const base64 = (text) => Buffer.from(text).toString('base64');
const SECRET = `p@ss "wörd" it's/$1`;

test.each([
  ['itself', SECRET],
  ['base64', base64(SECRET)],
  ['base64 of echo', base64(`${SECRET}\n`)],
  ['JSON', `p@ss \\"wörd\\" it's/$1`],
  ['ASCII JSON', `p@ss \\"w\\u00f6rd\\" it's/$1`],
  ['single quotes', `p@ss "wörd" it'\\''s/$1`],
  ['double quotes', `p@ss \\"wörd\\" it's/\\$1`],
  ['printf %q', `p@ss\\ \\"wörd\\"\\ it\\'s/\\$1`],
  ['a URL', encodeURIComponent(SECRET)],
  ['a form', 'p%40ss+%22w%C3%B6rd%22+it%27s%2F%241'],
])('masks a secret as %s', (_, form) => {
  expect(masker(SECRET).mask(`<${form}>`)).toBe('<***>');
});

test.each(['', 'a', 'ab', 'user:'])('masks base64 after %j', (before) => {
  expect(masker(SECRET).mask(base64(`${before}${SECRET}!`))).toMatch(/^.{0,7}\*\*\*.{0,5}$/);
});

test('masks base64 that was wrapped', () => {
  const secret = Array.from({ length: 40 }, (_, index) => `k${index}`).join('');
  expect(masker(secret).mask(base64(secret).replace(/.{76}/g, '$&\n'))).toBe('***\n***');
});

test('masks the substantial lines of a secret', () => {
  expect(masker('{\n  first-line\r\n  second-line\n}\n').mask('> second-line\n> }\n')).toBe('> ***\n> }\n');
});

test('leaves no part of secrets that overlap', () => {
  expect(masker('abcdef', 'defghi', 'cd').mask('-abcdefghi-cdcd')).toBe('-***-******');
});

test('an empty or blank secret masks nothing', () => {
  expect(masker('', ' \n').mask('a b\n')).toBe('a b\n');
});

test('masks keys, text and numbers of a value', () => {
  const kept = new Numeral(1.1, '1.10');
  expect(masker('hunter2', '4711').maskValue({ hunter2: ['a hunter2', 4711, kept, null, true] })).toEqual({
    '***': ['a ***', '***', kept, null, true],
  });
});

test('a stream holds back only what may become a secret', () => {
  const stream = masker('hunter2').stream();
  expect(`${stream.write(Buffer.from('go? '))}`).toBe('go? ');
  expect(`${stream.write(Buffer.from('> hun'))}`).toBe('> ');
  expect(`${stream.write(Buffer.from('ter2'))}`).toBe('***');
  expect(`${stream.write(Buffer.from(' hunt'))}`).toBe(' ');
  expect(`${stream.end()}`).toBe('hunt');
});

test('a stream passes any bytes, and learns of later secrets', () => {
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, index) => 255 - index));
  const late = new Masker();
  const stream = late.stream();
  expect(stream.write(bytes)).toBe(bytes);
  late.add('geheim-ü');
  expect(stream.write(Buffer.concat([Buffer.from('geheim-ü'), bytes]))).toEqual(
    Buffer.concat([Buffer.from('***'), bytes]),
  );
});

test('however output is split, it is masked as the whole text is', () => {
  const text = (minLength, maxLength) => fc.string({ unit: fc.constantFrom(...'abé\n'), minLength, maxLength });
  const property = fc.property(
    fc.array(text(1, 6), { maxLength: 3 }),
    text(20, 60),
    fc.nat(6),
    (secrets, output, size) => {
      const made = masker(...secrets);
      const stream = made.stream();
      const bytes = Buffer.from(output);
      const parts = [];
      for (let at = 0; at < bytes.length; at += size + 1) parts.push(stream.write(bytes.subarray(at, at + size + 1)));
      const shown = `${Buffer.concat([...parts, stream.end()])}`;
      expect(shown).toBe(made.mask(output));
      for (const secret of secrets.filter((each) => each.trim())) expect(shown).not.toContain(secret);
    },
  );
  fc.assert(property, { seed: 16, numRuns: 500 });
});

test('an env name marks a secret from six characters up', () => {
  const globs = ['*SECRET*', '*TOKEN'];
  expect(isSecretEnv('API_TOKEN', '123456', globs)).toBe(true);
  expect(isSecretEnv('api_token', '123456', globs)).toBe(true);
  expect(isSecretEnv('USE_SECRETS', '12345', globs)).toBe(false);
  expect(isSecretEnv('TOKEN_URL', 'https://example.com', globs)).toBe(false);
});
