import { parse as parseToml } from '@iarna/toml';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { toToml } from '../../src/runtime/transfer/toml.ts';
import { Numeral } from '../../src/values/value.ts';
import { lab } from '../support/lab.ts';
import { TARGETS } from '../support/project.ts';
import { transfers, treeOf } from './support.ts';

const write = (content, destination, fields) => ({ write: { content, destination, ...fields } });

test.each(TARGETS)('text and data are written here and on the host by %s', async (target) => {
  const data = { port: 8080, on: 'no', db: { hosts: ['a', 'b'] }, users: [{ name: 'x' }] };
  const p = transfers(await lab(), [
    write('one', 'out/text', { mode: '0600' }),
    { name: 'again', ...write('one', 'out/text') },
    { when: 'steps.again.changed', exit: 9 },
    write('\ntwo', 'out/text', { append: true }),
    write('', 'out/text', { append: true }),
    write('first', 'out/log', { append: true, mode: '0640' }),
    write('far', '$S/far', { remote: true, mode: '0644' }),
    write(' away', '$S/far', { remote: true, append: true }),
    write('{"as": "text"}', 'out/text.json', { mode: '0644' }),
    ...['json', 'yml', 'toml', 'ini'].map((extension) => write(data, `data.${extension}`)),
    write('x', 'out/'),
    write('shown\n', '/dev/stdout'),
  ]);
  const said = await p.reports('true false true false true true true true true true true failed failed true', target);
  expect(treeOf(p.path('out'))).toEqual({ text: '600 one\ntwo', log: '640 first', 'text.json': '644 {"as": "text"}' });
  expect(treeOf(p.scratch)).toEqual({ far: '644 far away' });
  const read = [JSON.parse(p.read('data.json')), parseYaml(p.read('data.yml')), parseToml(p.read('data.toml'))];
  expect(JSON.parse(JSON.stringify(read))).toEqual([data, data, data]);
  expect(p.sh('stat -c %a data.json')).toBe(`${(0o666 & ~process.umask()).toString(8)}\n`);
  expect(said).toMatch(/^shown$/m);
  expect(said).toContain('the name data.ini does not say in what format to write it');
});

test('TOML reads back as the data that was written', () => {
  const key = fc.string({ unit: 'grapheme', maxLength: 3 });
  const { table } = fc.letrec((tie) => ({
    table: fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.string({ unit: 'binary-ascii' }),
      fc.integer(),
      fc.boolean(),
      tie('table'),
      tie('list'),
    ),
    list: fc.array(tie('value'), { maxLength: 3 }),
  }));
  const plain = (value) => JSON.parse(JSON.stringify(value));
  fc.assert(
    fc.property(table, (data) => void expect(plain(parseToml(toToml(data)))).toEqual(plain(data))),
    { seed: 3, numRuns: 300 },
  );
  expect(toToml({ version: new Numeral(1, '1.0') })).toBe('version = 1.0\n');
  expect(() => toToml({ db: { host: null } })).toThrow('db.host has no value');
});
