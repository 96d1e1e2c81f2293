import { RunError } from '../../values/errors.ts';
import { toJson } from '../../values/json.ts';
import { isTable, Numeral, type Table, type Value } from '../../values/value.ts';

// @iarna/toml would write port 8080 as 8_080, turn 1.0 into the integer 1, and drop a null without a word.

export function toToml(data: Value): string {
  if (isTable(data)) return section(data, '').trimStart();
  throw new RunError('a TOML file holds a table, but the content is a list', 'put the list under a key');
}

const isTableList = (value: Value): value is Table[] =>
  Array.isArray(value) && value.length > 0 && value.every(isTable);

const quoted = (text: string): string => JSON.stringify(text).replaceAll('\x7f', '\\u007f');

const keyOf = (name: string): string => (/^[\w-]+$/.test(name) ? name : quoted(name));

function section(table: Table, prefix: string): string {
  let pairs = '';
  let sections = '';
  for (const [name, value] of Object.entries(table)) {
    const path = prefix + keyOf(name);
    if (isTable(value)) sections += `\n[${path}]\n${section(value, `${path}.`)}`;
    else if (isTableList(value))
      sections += value.map((item) => `\n[[${path}]]\n${section(item, `${path}.`)}`).join('');
    else pairs += `${keyOf(name)} = ${inline(value, path)}\n`;
  }
  return pairs + sections;
}

function inline(value: Value, path: string): string {
  if (value === null || value === undefined) {
    throw new RunError(`${path} has no value, and TOML has no way to write that`, 'give it a fallback with `??`');
  }
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `[${value.map((item) => inline(item, path)).join(', ')}]`;
  if (!isTable(value))
    return value instanceof Numeral ? toJson(value) : `${value}`.replace('Infinity', 'inf').replace('NaN', 'nan');
  const pairs = Object.entries(value).map(
    ([name, item]) => `${keyOf(name)} = ${inline(item, `${path}.${keyOf(name)}`)}`,
  );
  return `{ ${pairs.join(', ')} }`;
}
