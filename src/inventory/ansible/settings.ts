import { makeList, makeVerbatim, setField } from '../../files/documents/build.ts';
import type { FaultLog } from '../../files/documents/faults.ts';
import type { Node, ScalarNode, TableEntry, TableNode } from '../../files/documents/node.ts';
import { ignoredSetting } from '../messages.ts';
import { UnusableValue } from './references.ts';
import { applySshArguments } from './ssh-fields.ts';

/** Ansible's names for each host field, without `ansible_`. Where a host has several, the last wins. */
const NAMES = {
  host: ['host', 'ssh_host'],
  port: ['port', 'ssh_port'],
  username: ['user', 'ssh_user'],
  password: ['password', 'ssh_pass', 'ssh_password'],
  private_key: ['private_key_file', 'ssh_private_key_file'],
  passphrase: ['private_key_passphrase', 'ssh_private_key_passphrase'],
  sudo_password: ['become_password', 'become_pass', 'sudo_pass', 'sudo_password'],
  connect_timeout: ['timeout', 'ssh_timeout'],
  jump: ['ssh_args', 'ssh_common_args', 'ssh_extra_args'],
  transport: ['connection'],
};

/** The field that each connection variable gives, in the order to apply them. */
export const FIELD_OF = new Map<string, string>(
  Object.entries(NAMES).flatMap(([field, names]) => names.map((name) => [`ansible_${name}`, field] as const)),
);

/** Settings that ask for nothing but what scc does anyway, with `ansible_` left off. */
const NEEDLESS =
  /^(?:(?:\w+_interpreter|(?:ssh_)?pipelining|group_priority|remote_tmp)=.*|become=(?:false|no)|become_method=sudo|become_user=root|shell_type=sh|(?:ssh_)?host_key_checking=(?:true|yes))$/i;

const ignoredHelp = (name: string): string =>
  /become|sudo/.test(name)
    ? 'a step becomes root through sudo with `remote_sudo`, and another user with its `user`'
    : 'say it under `hosts` or in ~/.ssh/config, if it is needed';

export function nameUnknownSetting({ key, keySpan, node }: TableEntry<Node>, log: FaultLog): void {
  if (node.kind === 'scalar' && NEEDLESS.test(`${key.replace('ansible_', '')}=${node.text}`)) return;
  log.report(ignoredSetting(key, 'scc has no such setting', ignoredHelp(key)), keySpan);
}

/** Sets the host field, or fields, that a connection variable gives, once its references are filled in. */
export function applySetting(
  host: TableNode,
  name: string,
  entry: TableEntry<Node>,
  isGiven: (field: string) => boolean,
  log: FaultLog,
): void {
  const { key, keySpan, node } = entry;
  if (node.kind !== 'scalar') throw new UnusableValue(`it is a ${node.kind}`);
  const field = FIELD_OF.get(key) ?? key;
  if (node.value === null || node.text === '') return;
  if (field === 'jump') applySshArguments(host, { key, keySpan, node }, isGiven, log);
  else if (field === 'transport') applyConnection(host, name, node);
  else setField(host, field, typeof node.value === 'boolean' ? makeVerbatim(node.text, node.span) : node, keySpan);
}

function applyConnection(host: TableNode, name: string, node: ScalarNode): void {
  const connection = node.text.replace(/^\w+\.\w+\./, '');
  if (['ssh', 'smart', 'paramiko', 'paramiko_ssh'].includes(connection)) return;
  if (connection === 'local') setField(host, 'transport', makeVerbatim('local', node.span));
  else if (connection === 'docker' || connection === 'podman') {
    const { host: container = makeVerbatim(name, node.span), username } = host.fields;
    const words = [connection, 'exec', '-i', ...(username ? ['-u', username] : []), container];
    const command = words.map((word) => (typeof word === 'string' ? makeVerbatim(word, node.span) : word));
    setField(host, 'transport', makeList(command, node.span));
  } else throw new UnusableValue(`scc has no ${connection} connection`);
}
