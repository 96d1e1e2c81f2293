import { randomFrom } from '../flow/generate.ts';

const CHARACTERS = [
  ...[
    'a',
    'B',
    '7',
    ' ',
    "'",
    '$',
    '`',
    '$(id)',
    '${_dollar}',
    '%s',
    '&',
    '*',
    '!',
    'é',
    '😀',
    '\x7f',
    'long'.repeat(20),
  ],
  ...String.raw`\" \\ \/ \b \f \n \r \t \u0001 \u001c \u0041 \u00e9 \u20AC \ud83d\ude00 \uFEFF \\u0000`.split(' '),
];
const NUMBERS = `0 -0 7 -12 1.10 0.5 -0.0 1e3 1E+2 25e-1 1e21 1e-307 1.7976931348623157e308 9007199254740993
  123456789012345678901234567890 0.${'3'.repeat(500)}`.split(/\s+/);
const KEYS = ['a', 'b', '\\u0061', '', '0', '2', '10', '01', '1.0', '-1', '4294967294', '4294967295', '__proto__'];
const SPACES = ['', '', '', ' ', '\n', '\r\n\t', ' '.repeat(150)];
const DAMAGE = [...',:[]{}"\\0-.e\'\n\t\x01\x1f\u00a0', '', '', 'nul', 'True', '\\x41', '\\u12', '/**/'];

/** Texts of JSON, a third of which have been damaged in one place. */
export function generateJson(seed, count) {
  const random = randomFrom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (items) => items[below(items.length)];
  const some = (make) => Array.from({ length: below(6) }, make);
  const spaced = (text) => pick(SPACES) + text + pick(SPACES);
  const text = () => `"${some(() => pick(CHARACTERS)).join('')}"`;
  const key = () => spaced(random() < 0.7 ? `"${pick(KEYS)}"` : text());
  const scalars = [text, text, () => pick(NUMBERS), () => pick(['true', 'false', 'null'])];
  const compounds = [
    (depth) => `[${some(() => value(depth)).join(',')}]`,
    (depth) => `{${some(() => `${key()}:${value(depth)}`).join(',')}}`,
  ];
  const value = (depth) => spaced(pick(random() < depth * 0.28 ? compounds : scalars)(depth - 1));
  function damaged(document) {
    const characters = [...document];
    characters.splice(below(characters.length), below(2), pick(DAMAGE));
    return characters.join('');
  }
  return Array.from({ length: count }, () => (random() < 1 / 3 ? damaged(value(3)) : value(3)));
}
