import type { Expr, HostDefinition } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { toInteger } from '../../values/convert.ts';
import { RunError } from '../../values/errors.ts';
import { nearest } from '../../values/nearest.ts';
import { toText } from '../../values/text.ts';
import { isTable, Numeral, type Value } from '../../values/value.ts';
import type { ActionContext } from '../engine/action-context.ts';
import type { ListedHost } from './listing.ts';

const SCALARS = {
  host: 'host',
  port: 'port',
  username: 'username',
  password: 'password',
  passphrase: 'passphrase',
  sudo_password: 'sudoPassword',
  sudo: 'sudo',
  host_key: 'hostKey',
  connect_timeout: 'connectTimeout',
  tty: 'tty',
} as const;
const KEYS = [...Object.keys(SCALARS), 'private_key', 'jump', 'transport', 'tags', 'variables'];

/** What a provider prints is data, never a template. */
export function constant(value: Value): Expr {
  if (Array.isArray(value)) return { kind: 'list', items: value.map(constant) };
  if (value instanceof Numeral) return { kind: 'literal', value: value.value, spelling: value.spelling };
  if (!isTable(value)) return { kind: 'literal', value: value ?? null };
  const entries = Object.entries(value).map(([key, item]) => ({ key: constant(key), value: constant(item) }));
  return { kind: 'table', entries };
}

export const secretsOf = ({ fields }: ListedHost): Value[] => [
  fields.password,
  fields.passphrase,
  fields.sudo_password,
  `${fields.private_key}`.includes('PRIVATE KEY') ? fields.private_key : undefined,
];

export function defineHost({ name, fields }: ListedHost, provider: string, log: ActionContext['log']): HostDefinition {
  const about = (key: string): string => `the ${key} of ${name}, from ${provider},`;
  const texts = (key: string): string[] => [fields[key] ?? []].flat().map((item) => toText(item, about(key)));
  const { variables = {}, port, transport, private_key: key, tags } = fields;
  if (!isTable(variables)) throw new RunError(`${about('variables')} must be a table`);
  if (port !== undefined) toInteger(port, about('port'));
  const definition: HostDefinition = {
    name,
    // A cloud's tags are a table of labels, and are not meant as selectors.
    tags: isTable(tags) ? [] : texts('tags'),
    variables: Object.entries(variables).map(([own, value]) => ({ name: canonicalName(own), value: constant(value) })),
    ...(key && { privateKey: { path: constant(toText(key, about('private_key'))) } }),
    ...(transport && { transport: constant(transport) }),
    ...(fields.jump && { jump: constant(texts('jump').join(',')) }),
  };
  for (const [written, field] of Object.entries(SCALARS)) {
    const value = fields[written];
    if (isTable(value) || Array.isArray(value)) throw new RunError(`${about(written)} must be a single value`);
    if (value !== undefined) definition[field] = constant(value);
  }
  for (const other of Object.keys(fields).filter((written) => written.length > 4 && !KEYS.includes(written))) {
    const meant = nearest(other, KEYS);
    if (meant && fields[meant] === undefined) log('warn', `${about(`"${other}"`)} is left out: is it "${meant}"?`);
  }
  return definition;
}
