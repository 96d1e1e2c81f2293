import { describeFault, loadInventories } from '../../../src/inventory/site/load.ts';
import { constantOf } from '../../../src/values/constants.ts';
import { toBoolean, toDuration } from '../../../src/values/convert.ts';
import { Numeral } from '../../../src/values/value.ts';

const plain = (value) =>
  JSON.parse(
    JSON.stringify(value, function (key, converted) {
      return this[key] instanceof Numeral ? this[key].value : converted;
    }),
  );

const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** What the reference makes of a case, in the form that the shell's reader is brought to. */
export async function readInNode({ site }, cwd, given) {
  const env = { FROM_ENV: 'of the environment' };
  const { hosts, inventory, faults } = await loadInventories(given, { cwd, env, site, folder: '/' });
  const lines = (wanted) => [...new Set(faults.filter(({ severity }) => severity === wanted).map(describeFault))];
  const fault = lines('error');
  const secret = (inventory.secrets ?? []).map((expr) => `${constantOf(expr)}`);
  return { hosts: fault.length > 0 ? [] : hosts.map(hostOf), fault, warn: lines('warning'), secret };
}

function hostOf({ name, tags, variables, at, privateKey, ...connection }) {
  const fields = Object.fromEntries(
    Object.entries(connection).map(([key, expr]) => [snakeCase(key), constantOf(expr)]),
  );
  if (privateKey)
    Object.assign(fields, { private_key: constantOf(privateKey.path), private_key_base: `/${privateKey.base}` });
  const values = variables.map(({ name, value }) => [name, constantOf(value)]);
  const numbers = values.filter(([, value]) => typeof value === 'number' || value instanceof Numeral);
  return comparable({
    ...plain({ name, tags, fields, variables: Object.fromEntries(values) }),
    spellings: Object.fromEntries(numbers.map(([name, value]) => [name, `${value}`])),
  });
}

/** A shell bundle converts three fields only when it uses them. */
export function comparable(host) {
  const fields = { ...host.fields };
  if ('connect_timeout' in fields) fields.connect_timeout = toDuration(fields.connect_timeout, 'it');
  for (const name of ['tty', 'sudo']) if (name in fields) fields[name] = toBoolean(fields[name], name);
  // As text, so that the order of keys counts.
  return { ...host, fields, variables: JSON.stringify(host.variables) };
}
