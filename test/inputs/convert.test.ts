import { expect, test } from 'vitest';
import { convertInput } from '../../src/values/input.ts';
import { Numeral } from '../../src/values/value.ts';

const convert = (shape, value) => convertInput({ type: 'string', written: 'x', ...shape }, value, { home: '/home/op' });
const ID = '123456789012345678901234567890';
const PORTS = { type: 'list', items: { type: 'integer', max: 65535 } };
const DB = {
  type: 'object',
  properties: { port: { type: 'integer' }, 'tls-mode': { type: 'string', optional: true } },
};

test.each([
  [{}, ' a ', ' a '],
  [{}, new Numeral(1.1, '1.10'), '1.10'],
  [{}, false, 'false'],
  [{ optional: true }, undefined, undefined],
  [{ type: 'integer', min: -3 }, '-3', -3],
  [{ type: 'integer' }, ID, new Numeral(Number(ID), ID)],
  [{ type: 'integer' }, new Numeral(1000, '1_000'), 1000],
  [{ type: 'number', choices: ['1.5'] }, '1.50', new Numeral(1.5, '1.50')],
  [{ type: 'boolean' }, 'No', false],
  [{ type: 'boolean' }, 1, true],
  [{ type: 'path' }, '~/a b', '/home/op/a b'],
  [{ type: 'path' }, '~other/a', '~other/a'],
  [{ type: 'list' }, 'a, b c', ['a', 'b c']],
  [{ type: 'list' }, '', []],
  [{ type: 'list' }, '["a,b", 1.10]', ['a,b', '1.10']],
  [PORTS, '80,443', [80, 443]],
  [PORTS, 80, [80]],
  [DB, '{"port": "5432", "tls_mode": 1.0}', { port: 5432, 'tls-mode': '1.0' }],
  [{ type: 'object' }, '{"a": [1]}', { a: [1] }],
  [{ max: 2 }, '😀😀', '😀😀'],
])('%j takes %j', (shape, value, expected) => {
  expect(convert(shape, value)).toStrictEqual(expected);
});

test.each([
  [{}, null, 'input x has no value'],
  [{}, ['a'], 'input x must be text, not a list'],
  [{}, 'a\0', 'input x holds a NUL byte'],
  [{ type: 'integer' }, '', 'input x must be a whole number, not ""'],
  [{ type: 'integer' }, '0x10', 'input x must be a whole number, not "0x10"'],
  [{ type: 'integer' }, 1.5, 'input x must be a whole number, not 1.5'],
  [{ type: 'number' }, '1e999', 'input x must be a number, not "1e999"'],
  [{ type: 'number', min: 1 }, '0.5', 'input x must be at least 1, not 0.5'],
  [{ type: 'boolean' }, 'maybe', 'input x must be true or false, not "maybe"'],
  [{ choices: ['eu', 'us'] }, 'EU', 'input x must be one of eu, us, not "EU"'],
  [{ choices: ['1.10'] }, '1.1', 'input x must be one of 1.10, not "1.1"'],
  [{ pattern: 'a|b' }, 'a\nb', 'input x must match a|b, not "a\\nb"'],
  [{ min: 3 }, 'ab', 'input x must have at least 3 characters, not 2'],
  [{ type: 'list', max: 1 }, 'a,b', 'input x must have at most 1 item, not 2'],
  [{ type: 'list', choices: ['a'] }, 'a,b', 'input x[1] must be one of a, not "b"'],
  [{ type: 'list' }, '[a, b]', 'input x must be a list, not "[a, b]"'],
  [PORTS, '80,70000', 'input x[1] must be at most 65535, not 70000'],
  [DB, '{}', 'input x.port has no value'],
  [DB, '{"prot": 1}', 'input x has no field prot'],
  [DB, 'port=1', 'input x must be an object, not "port=1"'],
  [{ ...PORTS, secret: true }, 'hunter2', 'input x[0] must be a whole number'],
  [{ ...DB, secret: true }, '{"hunter2": 1}', 'input x has an unknown field'],
  [{ choices: ['hunter1'], secret: true }, 'hunter2', 'input x must be one of its choices'],
])('%j refuses %j', (shape, value, message) => {
  expect(() => convert(shape, value)).toThrow(expect.objectContaining({ message }));
});
