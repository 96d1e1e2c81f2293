import { barePlaceholderIn } from '../files/documents/bare-placeholder.ts';
import { makeTable, takeField, withYesOrNo } from '../files/documents/build.ts';
import type { FaultLog } from '../files/documents/faults.ts';
import { QUOTE_IT } from '../files/documents/hints.ts';
import { entriesOf, type Node, type ScalarNode, type TableEntry, type TableNode } from '../files/documents/node.ts';
import { nearest } from '../values/nearest.ts';
import { badInventory } from './messages.ts';

/** What a key holds, in words for a message, and how to get that from what was written: nothing if it does not fit. */
interface ValueForm {
  words: string;
  fit(node: Node, log: FaultLog): Node | undefined;
}

/** Where text is wanted, YAML's `~` is the home folder and `null` a word; only an empty value is missing. */
function asText(node: Node): ScalarNode | undefined {
  if (node.kind !== 'scalar') return undefined;
  if (node.value !== null) return node;
  return node.text === '' ? undefined : { ...node, value: node.text };
}

const TEXT: ValueForm = { words: 'text', fit: asText };

const TEXT_OR_LIST: ValueForm = {
  words: 'text or a list of text',
  fit(node) {
    if (node.kind !== 'list') return asText(node);
    const items = node.items.flatMap((item) => asText(item) ?? []);
    return items.length === node.items.length ? { ...node, items } : undefined;
  },
};

const NUMBER: ValueForm = {
  words: 'a number or text',
  fit: (node) => (typeof asText(node)?.value === 'boolean' ? undefined : asText(node)),
};

const CONDITION: ValueForm = {
  words: 'true, false or text',
  fit(node) {
    const scalar = asText(node);
    return scalar && typeof scalar.value !== 'number' ? withYesOrNo(scalar) : undefined;
  },
};

const DATA: ValueForm = {
  words: 'a value',
  fit(node, log) {
    if (node.kind === 'list') for (const item of node.items) DATA.fit(item, log);
    if (node.kind !== 'table') return node;
    const name = barePlaceholderIn(node);
    if (name) log.report(badInventory(`{${name}} is a table to YAML`, QUOTE_IT), node.span);
    for (const entry of entriesOf(node)) DATA.fit(entry.node, log);
    return node;
  },
};

/** `formOf` gives what a key holds, or reports a key that does not belong. An empty value is an empty table. */
const tableForm = (formOf: (entry: TableEntry<Node>, log: FaultLog) => ValueForm | undefined): ValueForm => ({
  words: 'a table',
  fit(node, log) {
    if (node.kind === 'scalar' && node.value === null) return makeTable(node.span);
    if (node.kind !== 'table') return undefined;
    for (const entry of entriesOf(node)) {
      // Keys that start with `x-` are the user's own notes and anchors.
      if (entry.key.startsWith('x-')) takeField(node, entry.key);
      else fitEntry(node, entry, formOf(entry, log), log);
    }
    return node;
  },
});

/** Puts the fitted value in the table, or removes the key. With no `form`, the key has been reported already. */
function fitEntry(table: TableNode, { key, node }: TableEntry<Node>, form: ValueForm | undefined, log: FaultLog): void {
  const fitted = form?.fit(node, log);
  if (fitted) {
    table.fields[key] = fitted;
    return;
  }
  takeField(table, key);
  table.damaged = true;
  if (form)
    log.report(badInventory(`\`${key}\` must be ${form.words}`, "write it as in a scenario's `hosts`"), node.span);
}

const tableWith = (fields: Map<string, ValueForm>, what: string): ValueForm =>
  tableForm(({ key, keySpan }, log) => {
    if (fields.has(key)) return fields.get(key);
    const near = nearest(key, fields.keys());
    const help = near ? `did you mean \`${near}\`?` : `it holds ${[...fields.keys()].join(', ')}`;
    log.report(badInventory(`${what} has no key \`${key}\``, help), keySpan);
    return undefined;
  });

/** The fields of a host. A test holds that they are those of the scenario's schema. */
export const HOST_FIELDS = new Map(
  Object.entries({
    host: TEXT,
    port: NUMBER,
    tags: TEXT_OR_LIST,
    variables: tableForm(() => DATA),
    jump: TEXT_OR_LIST,
    host_key: TEXT,
    ssh_config: TEXT,
    ssh_options: TEXT_OR_LIST,
    connect_timeout: NUMBER,
    transport: TEXT_OR_LIST,
    tty: CONDITION,
    username: TEXT,
    password: TEXT,
    private_key: TEXT,
    passphrase: TEXT,
    sudo_password: TEXT,
    sudo: CONDITION,
  }),
);

const HOST = tableWith(HOST_FIELDS, 'a host');
const FILE = tableWith(new Map([['hosts', tableForm(() => HOST)]]), "a file in scc's own format");

/** Reports and removes what does not fit in a file of scc's own format. Says whether its `hosts` table is left. */
export function checkNativeFile(file: TableNode, log: FaultLog): boolean {
  FILE.fit(file, log);
  return !file.damaged;
}
