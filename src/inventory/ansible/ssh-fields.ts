// Ansible's ssh arguments as host fields. What no field of its own can say goes into `ssh_options`.
import { makeList, makeVerbatim, setField } from '../../files/documents/build.ts';
import type { FaultLog } from '../../files/documents/faults.ts';
import type { ScalarNode, TableEntry, TableNode } from '../../files/documents/node.ts';
import { ignoredSetting } from '../messages.ts';
import { UnusableValue } from './references.ts';
import { jumpOf, readSshArguments, unquoted } from './ssh-arguments.ts';

const FIELDS = new Map([
  ['port', 'port'],
  ['user', 'username'],
  ['connecttimeout', 'connect_timeout'],
]);

/**
 * For each option ssh takes the first value. Ansible gives it `ssh_args`, then what the host's variables say, and then
 * the other arguments. `isGiven` says whether the scenario has a field of its own, which wins over them all.
 */
export function applySshArguments(
  host: TableNode,
  { key, keySpan, node }: TableEntry<ScalarNode>,
  isGiven: (field: string) => boolean,
  log: FaultLog,
): void {
  if (!node.verbatim) throw new UnusableValue('it depends on a value that is known only in the run');
  const read = readSshArguments(node.text);
  if (!read) throw new UnusableValue('it has an open quote');
  const earlier = host.fields.ssh_options;
  const passedOn = (earlier?.kind === 'list' ? [...earlier.items] : []) as ScalarNode[];
  const decided = new Set<string>();
  const set = (field: string, value: string): void => setField(host, field, makeVerbatim(value, node.span), keySpan);
  const passesOn = (pattern: RegExp): boolean => passedOn.some(({ text }) => pattern.test(text));

  /** False for an option that must be passed on. */
  const settle = (name: string, value: string): boolean => {
    const field = FIELDS.get(name);
    if (field) {
      if (!host.keys.has(field) || (key === 'ansible_ssh_args' && !decided.has(field))) set(field, value);
      decided.add(field);
    } else if (name === '-f') set('ssh_config', value);
    else if (name === 'hostname') {
      // Beside an `ansible_host`, which stays the name that ssh_config knows it by.
      if (isGiven('host') || decided.has(name)) return true;
      decided.add(name);
      if (host.keys.has('host') || value.includes('%')) return false;
      set('host', value);
    } else if (name === 'identityfile') {
      if (host.keys.has('private_key') || value.includes('%')) return false;
      set('private_key', value);
    } else if (name === 'proxyjump' || name === 'proxycommand') {
      if (host.keys.has('jump') || passesOn(/^proxy(?:jump|command)=/i) || isGiven('jump')) return true;
      const jump = name === 'proxyjump' ? value : jumpOf(value);
      if (!jump || jump === 'none' || jump.includes('%')) return false;
      set('jump', jump);
    } else return name === 'identitiesonly' && value === 'yes' && host.keys.has('private_key');
    return true;
  };

  for (const [name, value] of read.options) {
    const text = /^proxycommand$/i.test(name) ? unquoted(value) : value;
    if (!settle(name.toLowerCase(), unquoted(value))) passedOn.push(makeVerbatim(`${name}=${text}`, node.span));
  }
  if (passedOn.length > 0) setField(host, 'ssh_options', makeList(passedOn, node.span), keySpan);
  if (read.ignored.length > 0) {
    const help = 'host keys are always checked, and nothing but the agent is forwarded';
    const names = read.ignored.filter(Boolean).join(', ');
    log.report(ignoredSetting(names || key, `scc does not pass on \`${key}\``, help), keySpan);
  }
}
