import type { FaultLog } from '../../files/documents/faults.ts';
import { reportingFatal } from '../../files/documents/faults.ts';
import type { Node, TableEntry } from '../../files/documents/node.ts';
import type { SourceText } from '../../files/documents/source.ts';
import type { Span } from '../../program/index.ts';
import { nearest } from '../../values/nearest.ts';
import { commentInValue, valueCutShort } from '../messages.ts';
import { iniValue } from './literal.ts';
import { type AnsibleInventory, addMember, assign, type HostOrGroup, invalidInventory } from './model.ts';
import { addHosts } from './patterns.ts';
import { splitWords } from './words.ts';

/** A line without the white space around it. */
interface IniLine {
  text: string;
  span(start?: number, end?: number): Span;
}

const SECTION = /^\[([^:\]\s]+)(?::([a-zA-Z]\w+))?\]\s*(?:[#;].*)?$/;
/** A file that is no inventory would otherwise give an error for every line. */
const MOST_FAULTS = 20;

/** Adds an INI file to the inventory, and says whether all of it could be read. */
export function readIni(source: SourceText, inventory: AnsibleInventory, log: FaultLog): boolean {
  const declared = new Set(['all', 'ungrouped', ...inventory.groups.keys()]);
  let section = { group: inventory.group('ungrouped', source.span(0)), kind: 'hosts' };
  let faults = 0;
  const attempt = (read: () => void): void => {
    const isRead = faults < MOST_FAULTS && reportingFatal(log, () => read() ?? true);
    if (!isRead) faults++;
  };
  for (const line of linesOf(source)) {
    const [, name, kind = 'hosts'] = SECTION.exec(line.text) ?? [];
    if (name) {
      section = { group: inventory.group(name, line.span()), kind };
      if (kind !== 'vars') declared.add(name);
      attempt(() => checkKind(kind, line));
    } else attempt(() => readEntry(line, section.group, section.kind, inventory, log));
  }
  for (const { name, at } of inventory.groups.values()) {
    if (!declared.has(name)) attempt(() => refuseUndeclared(name, declared, at));
  }
  return faults === 0;
}

function* linesOf(source: SourceText): Generator<IniLine> {
  for (const { 0: written, index } of source.text.matchAll(/\S[^\n]*/g)) {
    const text = written.trimEnd();
    if (!/^[#;]/.test(text))
      yield { text, span: (start = 0, end = text.length) => source.span(index + start, index + end) };
  }
}

function checkKind(kind: string, line: IniLine): void {
  if (['hosts', 'vars', 'children'].includes(kind)) return;
  throw invalidInventory(
    `a section cannot be \`:${kind}\``,
    'write [GROUP], [GROUP:vars] or [GROUP:children]',
    line.span(),
  );
}

function refuseUndeclared(name: string, declared: Set<string>, at: Span): never {
  const near = nearest(name, declared);
  throw invalidInventory(
    `there is no group \`${name}\``,
    near ? `did you mean \`${near}\`?` : `add a [${name}] section`,
    at,
  );
}

function readEntry(line: IniLine, group: HostOrGroup, kind: string, inventory: AnsibleInventory, log: FaultLog): void {
  if (/^\[[^:\]]*\]?$/.test(line.text)) {
    throw invalidInventory('this is not a section', 'write [GROUP], with no spaces', line.span());
  }
  if (kind === 'hosts') readHost(line, group, inventory, log);
  else if (kind === 'vars') readGroupVariable(line, group, log);
  else if (kind === 'children') {
    const name = /^([^:\]\s]+)\s*(?:#.*)?$/.exec(line.text)?.[1];
    if (!name) throw invalidInventory('this is not the name of a group', 'write one group a line', line.span());
    addMember(group, inventory.group(name, line.span()));
  }
}

function readGroupVariable(line: IniLine, group: HostOrGroup, log: FaultLog): void {
  const entry = variableOf(line.text, line, 0, line.text.length);
  const { key, keySpan, node } = entry;
  // A comment ends a number or quoted text, but bare text runs to the end of the line.
  if (node.kind === 'scalar' && /\s#/.test(node.text) && line.text.endsWith(node.text))
    log.report(commentInValue(key), keySpan);
  assign(group.variables, [entry]);
}

function readHost(line: IniLine, group: HostOrGroup, inventory: AnsibleInventory, log: FaultLog): void {
  const [host, ...settings] = splitWords(line.text) ?? [];
  if (!host) throw invalidInventory('a quote is not closed', 'close it on the same line', line.span());
  const variables = settings.map(({ text, start, end }) => variableOf(text, line, start, end));
  // A comment needs no space before it here, so it can take the end of a password.
  const last = variables.at(-1);
  if (last && line.text[settings.at(-1)?.end ?? 0] === '#') log.report(valueCutShort(last.key), last.keySpan);
  addHosts(inventory, group, { key: host.text, keySpan: line.span(host.start, host.end) }, variables);
}

function variableOf(text: string, line: IniLine, start: number, end: number): TableEntry<Node> {
  const equals = text.indexOf('=');
  const key = text.slice(0, Math.max(equals, 0)).trim();
  if (!/^\S+$/.test(key)) {
    throw invalidInventory(
      'this is not a setting',
      'write name=value, with quotes around a value that has spaces',
      line.span(start, end),
    );
  }
  const node = iniValue(text.slice(equals + 1).trim(), line.span(start + equals + 1, end));
  return { key, keySpan: line.span(start, start + key.length), node };
}
