import { dirname, relative, resolve } from 'node:path';
import { type FaultLog, reportingFatal } from '../../files/documents/faults.ts';
import { entriesOf, type Node, type TableEntry, type TableNode } from '../../files/documents/node.ts';
import type { HostDefinition } from '../../program/index.ts';
import { exprOfValue } from '../../values/constants.ts';
import { toBoolean, toDuration } from '../../values/convert.ts';
import { RunError } from '../../values/errors.ts';
import { toTransport } from '../../values/settings.ts';
import type { Value } from '../../values/value.ts';
import { atLine, type ProcessEnv, valueOfNode } from './values.ts';

export interface HostReading {
  log: FaultLog;
  env: ProcessEnv;
  /** Spans name files relative to it. */
  cwd: string;
  /** The scenario's folder or the bundle's, from which a Program's local paths start. */
  folder: string;
}

type Connection = Omit<HostDefinition, 'name' | 'tags' | 'variables'>;

/** Text that ssh, a selector, a file's name and a journal's key all take for one plain word. */
const NAME = /^(?![-.]|.*@-)[\p{L}\p{M}\p{N}_.:@%+-]+$/u;
const ADDRESS = /^(?![-.]|.*[@[]-)[\p{L}\p{M}\p{N}_.:@%+[\]-]+$/u;
const USER = /^(?!-)[^\s\p{C}]+$/u;

const PLAIN_WORD = 'write letters, digits and _ . : @ % + -, with no - at the start';

/** Gives the text, or throws. */
const wordOf =
  (fits: (text: string) => boolean, what: string, help: string) =>
  (value: Value): string => {
    if (fits(String(value))) return String(value);
    throw new RunError(`${JSON.stringify(value)} cannot be ${what}`, help);
  };

const toName = wordOf((text) => NAME.test(text), 'the name of a host', PLAIN_WORD);
const toAddress = wordOf((text) => ADDRESS.test(text), 'an address', PLAIN_WORD);
const toUser = wordOf((text) => USER.test(text), "a user's name", 'write it with no space, and no - at the start');
const toPort = wordOf(
  (text) => /^\d+$/.test(text) && +text >= 1 && +text <= 65_535,
  'a port',
  'write a number from 1 to 65535',
);

const toHops = (value: Value): string =>
  String(value)
    .split(',')
    .map((hop) => toAddress(hop.trim()))
    .join(',');

/** For each field of a host in a document: its name in a Program, and what checks its text and gives its value. */
const FIELDS: Record<string, [keyof Connection, ((value: Value, what: string) => Value)?]> = {
  host: ['host', toAddress],
  port: ['port', (value) => Number(toPort(value))],
  username: ['username', toUser],
  jump: ['jump', toHops],
  host_key: ['hostKey'],
  ssh_config: ['sshConfig'],
  ssh_options: ['sshOptions', (value) => [value].flat()],
  connect_timeout: ['connectTimeout', (value, what) => `${toDuration(value, what)}ms`],
  transport: ['transport', toTransport],
  tty: ['tty', toBoolean],
  sudo: ['sudo', toBoolean],
  password: ['password'],
  passphrase: ['passphrase'],
  sudo_password: ['sudoPassword'],
  private_key: ['privateKey'],
};

/** The fields that say how to reach a host. Each is checked now, so that a fault has its line. */
export function connectionOf({ key: name, keySpan, node }: TableEntry<TableNode>, reading: HostReading): Connection {
  reportingFatal(reading.log, () => atLine(keySpan, () => toName(name)));
  return Object.assign(
    {},
    ...entriesOf(node).map((field) => reportingFatal(reading.log, () => fieldOf(field, reading))),
  );
}

function fieldOf({ key, node }: TableEntry<Node>, { env, cwd, folder }: HostReading): Connection {
  const [field, convert] = FIELDS[key] ?? [];
  if (!field) return {};
  const text = valueOfNode(node, key, env, { type: node.kind === 'list' ? 'list' : 'string' });
  const value = exprOfValue(convert ? atLine(node.span, () => convert(text, key), node) : text, node.span);
  if (field !== 'privateKey') return { [field]: value };
  return { privateKey: { path: value, base: relative(folder, resolve(cwd, dirname(node.span.file))) || '.' } };
}
