import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { fromText, toBoolean, toDuration, toInteger, toNumber } from '../../src/values/convert.ts';
import { formatDate, strftime } from '../../src/values/dates.ts';
import { RunError } from '../../src/values/errors.ts';
import { usesYaml } from '../../src/values/formats.ts';
import { parseJson, toJson } from '../../src/values/json.ts';
import { Numeral } from '../../src/values/value.ts';

afterEach(() => vi.unstubAllEnvs());

test.each([
  [
    toDuration,
    [
      [2, 2000],
      ['0.5', 500],
      ['500ms', 500],
      ['2m', 120_000],
      ['1h 1m30s', 3_690_000],
    ],
    [-1, '', '1x', 'm', '1m30', 'x1s', true, null, ['1s']],
  ],
  [
    toInteger,
    [
      [' -12\n', -12],
      ['007', 7],
      [new Numeral(1, '1.0'), 1],
    ],
    ['1.5', '', '1x', true, '9007199254740993', [1]],
  ],
  [
    toNumber,
    [
      ['1e3', 1000],
      ['.5', 0.5],
    ],
    ['', 'NaN', 'Infinity', '1e999', '1,5', undefined],
  ],
  [
    toBoolean,
    [
      ['True\n', true],
      ['no', false],
      [false, false],
      [1, true],
    ],
    ['', 'maybe', 2, undefined, ['true']],
  ],
])('%o takes only what plainly fits', (convert, good, bad) => {
  expect(good.map(([value]) => [value, convert(value, 'it')])).toEqual(good);
  for (const value of bad) expect(() => convert(value, 'it'), `${value}`).toThrow(RunError);
});

test('output becomes a value', () => {
  expect(['', 'a', 'a\r\n\r\nb\r'].map((text) => fromText(text, 'lines'))).toEqual([[], ['a'], ['a', '', 'b']]);
  expect([fromText(' 010', 'integer'), fromText('+5', 'integer'), fromText('1.50', 'number')]).toEqual([10, 5, 1.5]);
  expect(`${fromText('9007199254740993', 'integer')}`).toBe('9007199254740993');
  expect(() => fromText('12 MB', 'integer')).toThrow('the output must be a whole number, but it is the text "12 MB"');
});

test('JSON comes back as it was written', () => {
  const text = '{"a":[1.10,-0,1E3,1e999,9007199254740993],"1.10 \\"":"\\\\","b":"\\u0000 2.0"}';
  expect(toJson(parseJson(text))).toBe(text);
  const agrees = fc.property(
    fc.jsonValue(),
    (value) => toJson(parseJson(JSON.stringify(value)), 2) === JSON.stringify(value, null, 2),
  );
  fc.assert(agrees, { seed: 1 });
});

test('only a program that reads or writes YAML uses it', () => {
  const parts = [{ capture: { as: 'yaml' } }, { kind: 'call', name: 'parseYaml' }, { kind: 'literal', value: 'yaml' }];
  expect(parts.map((part) => usesYaml({ entries: [part] }))).toEqual([true, true, false]);
});

test('dates are in local time', () => {
  vi.stubEnv('TZ', 'America/St_Johns');
  const date = new Date('2027-01-03T18:34:05.067Z');
  expect(
    [undefined, 'YYYY YY MM DD HH hh mm ss SSS Z', 'T_SS%d', 'epoch', 'epoch_ms'].map((format) =>
      formatDate(date, format),
    ),
  ).toEqual([
    '2027-01-03T15:04:05-03:30',
    '2027 27 01 03 15 03 04 05 067 -03:30',
    'T_SS%d',
    '1799001245',
    '1799001245067',
  ]);
  expect(strftime(date, '%c|%D|%v|%r|%+')).toBe(
    'Sun Jan  3 15:04:05 2027|01/03/27| 3-Jan-2027|03:04:05 PM|2027-01-03T15:04:05.067-03:30',
  );
  expect(strftime(date, '%G-%V-%u %U %W %j %A %B|%-d %_m %0e %l%P|%.6f %3f %z %%Y %Q')).toBe(
    '2026-53-7 01 00 003 Sunday January|3  1 03  3pm|.067000 067 -0330 %Y %Q',
  );
});
