import { makeScalar } from '../../files/documents/build.ts';
import type { Node, TableEntry } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';
import { INVENTORY_LIMITS } from '../limits.ts';
import { secondAddress } from '../messages.ts';
import { type AnsibleInventory, addMember, assign, type HostOrGroup, invalidInventory, tooManyHosts } from './model.ts';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const LONGEST_PATTERN = 300;
const RANGE_HELP = 'write a range as web[01:20], db[a:f] or, with a step, web[1:9:2]';

/** Adds the hosts of a pattern such as `web[01:20].example.com:2222` to a group. */
export function addHosts(
  inventory: AnsibleInventory,
  group: HostOrGroup,
  { key: pattern, keySpan: at }: { key: string; keySpan: Span },
  variables: TableEntry<Node>[],
): void {
  if (pattern.length > LONGEST_PATTERN)
    throw invalidInventory('this is too long for a host', 'write one host a line', at);
  const { address, port } = splitPort(pattern);
  const names = expand(address, at);
  inventory.count(names.length * (1 + variables.length), at);
  const ownAddress = variables.findLast(({ key }) => key === 'ansible_host');
  for (const name of names) {
    // Ansible takes the port only from the first line that names a host.
    const isNew = !inventory.hosts.has(name);
    const host = inventory.host(name, at);
    addMember(group, host);
    if (port && isNew)
      assign(host.variables, [{ key: 'ansible_port', keySpan: at, node: makeScalar(Number(port), at) }]);
    if (ownAddress && contradicts(ownAddress, host.variables.get('ansible_host')))
      inventory.log.report(secondAddress(name), ownAddress.keySpan);
    assign(host.variables, variables);
  }
}

/** A later file is meant to override. Within one, a line was more likely copied and left with its old name. */
function contradicts({ keySpan, node }: TableEntry<Node>, earlier: TableEntry<Node> | undefined): boolean {
  if (earlier?.keySpan.file !== keySpan.file) return false;
  return node.kind === 'scalar' && earlier.node.kind === 'scalar' && node.text !== earlier.node.text;
}

function splitPort(pattern: string): { address: string; port?: string } {
  const bracketed = /^\[((?=.*:.*:.*\])[\da-f:.]+(?:%\w+)?|[\d.]+)\](?::(\d+))?$/i.exec(pattern);
  const [, address, port] = bracketed ?? /^((?:[^:[\]]|\[[^\]]*\])+):(\d+)$/.exec(pattern) ?? [];
  return address ? { address, port } : { address: pattern };
}

function expand(pattern: string, at: Span): string[] {
  const parts = pattern.split(/\[([^[\]]*)\]/);
  const plain = parts.filter((_, index) => index % 2 === 0).join('');
  if (/[[\]]/.test(plain)) throw invalidInventory('a bracket has no partner', RANGE_HELP, at);
  // A colon is at home only in an IPv6 address, which has several.
  if (pattern === '' || /[\s=,"']|^[-!]/.test(plain) || plain.split(':').length === 2) {
    throw invalidInventory(
      'this is not the name of a host',
      'write NAME or NAME:PORT; settings for a group go under [GROUP:vars]',
      at,
    );
  }
  return parts.reduce(
    (names, part, index) => {
      const choices = index % 2 === 0 ? [part] : rangeOf(part, at);
      if (names.length * choices.length > INVENTORY_LIMITS.hosts) throw tooManyHosts(at);
      return names.flatMap((name) => choices.map((choice) => name + choice));
    },
    [''],
  );
}

function rangeOf(range: string, at: Span): string[] {
  const [, from = '', to = '', by = '1'] =
    /^(\d*):(\d+)(?::(\d+))?$/.exec(range) ?? /^([a-z]):([a-z])(?::(\d+))?$/i.exec(range) ?? [];
  const isLetters = /[a-z]/i.test(to);
  const [first = 0, last = 0] = [from, to].map((end) => (isLetters ? LETTERS.indexOf(end) : Number(end)));
  const width = /^0./.test(from) ? from.length : 0;
  if (
    to === '' ||
    first > last ||
    Number(by) === 0 ||
    (width > 0 && to.length !== width) ||
    !Number.isSafeInteger(last)
  ) {
    throw invalidInventory(`[${range}] is not a range`, RANGE_HELP, at);
  }
  const step = Math.min(Number(by), last + 1);
  const length = Math.floor((last - first) / step) + 1;
  if (length > INVENTORY_LIMITS.hosts) throw tooManyHosts(at);
  return Array.from({ length }, (_, index) => first + index * step).map((value) =>
    isLetters ? LETTERS.charAt(value) : String(value).padStart(width, '0'),
  );
}
