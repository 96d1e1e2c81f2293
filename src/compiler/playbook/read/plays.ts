import { posix } from 'node:path';
import { makeList, makeScalar } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../../files/documents/node.ts';
import { entryNamed, isTemplate } from '../../../playbook/data.ts';
import type { Span } from '../../../program/index.ts';
import type { Play, PlayEntry } from '../../../program/playbook.ts';
import * as messages from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFinding } from '../findings.ts';
import type { PlayFolders } from '../folders.ts';
import { PlayFile } from './file.ts';
import { readItems } from './items.ts';
import { KEYS, knownEntries, PLAY_LISTS, partOf } from './keywords.ts';
import { type NamedRoleUse, readRoleUses } from './role-use.ts';
import { entryFrom, writtenAs } from './written.ts';

/** A play whose `roles` are still to be found. */
export interface WrittenPlay {
  play: Play;
  roles: NamedRoleUse[];
}

const IMPORT = /^(?:ansible\.(?:builtin|legacy)\.)?(?:import_playbook|include)$/;
/** Past this many imports of playbooks, a few that import each other twice over would never be done. */
const MOST_IMPORTS = 10_000;

/** Reads a playbook, with the plays of those that it imports in their places. */
export class PlaysReader {
  readonly findings: PlayFinding[] = [];
  #imports = 0;

  constructor(private readonly folders: PlayFolders) {}

  read(path: string, namedAt?: Span, importers: string[] = []): WrittenPlay[] {
    const file = new PlayFile(path, this.folders, namedAt);
    const nodes = file.listAt(file.content, 'a playbook', 'plays');
    if (nodes.length === 0 && file.findings.length === 0) {
      const message = file.isEncrypted ? 'scc reads no encrypted playbook' : 'this playbook has no plays';
      file.report(messages.badPlayShape(message), { file: path, line: 1, column: 1, length: 1 });
    }
    const plays = nodes.flatMap((node) => {
      const table = file.tableAt(node, 'a play');
      if (!table) return [];
      const isImport = [...table.keys.keys()].some((key) => IMPORT.test(key));
      return isImport ? this.#import(file, table, [...importers, path]) : readPlay(file, table);
    });
    this.findings.push(...file.findings);
    return plays;
  }

  #import(file: PlayFile, table: TableNode, importers: string[]): WrittenPlay[] {
    const named = entriesOf(table).find(({ key }) => IMPORT.test(key));
    const known = [...KEYS.role, named?.key ?? ''];
    const others = knownEntries(file, table, '`import_playbook`', known).filter(({ key }) => key !== named?.key);
    const { keywords, vars } = partOf(file, table, others);
    const path = named && this.#pathOf(file, named.node, importers);
    if (!named || path === undefined) return [];
    const plays = this.read(path, named.node.span, importers);
    for (const { play } of plays) {
      play.vars = [...play.vars.filter(({ key }) => !entryNamed(vars, key)), ...vars];
      // Ansible passes on no other keyword.
      for (const entry of keywords) if (entry.key === 'when' || entry.key === 'tags') inherit(play, entry);
    }
    return plays;
  }

  #pathOf(file: PlayFile, node: Node, importers: string[]): string | undefined {
    const name = node.kind === 'scalar' ? withoutPlaybookFolder(node) : '{{';
    const folder = posix.dirname(file.path);
    const path = name.startsWith('/')
      ? posix.join(this.folders.adopt(posix.dirname(name)), posix.basename(name))
      : posix.join(folder, name);
    const shown = (each: string): string => this.folders.shown(each);
    if (isTemplate(name))
      file.report(
        messages.lackingSetting('scc cannot import a playbook by a computed name', 'write the name out'),
        node.span,
      );
    else if (importers.includes(path))
      file.report(messages.circularImport([...importers.slice(importers.indexOf(path)), path].map(shown)), node.span);
    else if (!this.folders.isFile(path)) {
      const beside = this.folders.namesIn(posix.dirname(path));
      file.report(messages.missingPlayFile('playbook', name, [`${shown(folder)}/`], beside), node.span);
    } else if (++this.#imports > MOST_IMPORTS)
      file.report(messages.badPlayShape(`playbooks are imported more than ${MOST_IMPORTS} times`), node.span);
    else return path;
    return undefined;
  }
}

/** A name that starts at the playbook's folder, as one that is relative to it. */
export const withoutPlaybookFolder = ({ text }: ScalarNode): string =>
  text.trim().replace(/^\{\{\s*playbook_dir\s*\}\}/, '.');

function inherit(play: Play, outer: PlayEntry): void {
  const entries = [outer, ...play.keywords.filter(({ key }) => key === outer.key)];
  const items = entries.flatMap((entry): Node[] => {
    const { node } = writtenAs(entry);
    if (node.kind === 'list') return node.items;
    const isSeveral = node.kind === 'scalar' && entry.key === 'tags' && !isTemplate(node.text);
    return isSeveral ? node.text.split(',').map((tag) => makeScalar(tag.trim(), node.span)) : [node];
  });
  const joined = entryFrom({ ...writtenAs(outer), node: makeList(items, outer.at) });
  play.keywords = [...play.keywords.filter(({ key }) => key !== outer.key), joined];
}

function readPlay(file: PlayFile, table: TableNode): WrittenPlay {
  const keywords = knownEntries(file, table, 'a play', KEYS.play)
    .filter(({ key }) => !PLAY_LISTS.includes(key))
    .map((written) => (written.key === 'user' ? { ...written, key: 'remote_user' } : written));
  const part = partOf(file, table, keywords);
  if (!entryNamed(part.keywords, 'hosts'))
    file.report(messages.badPlayShape('this play has no `hosts`', 'add `hosts: all`, or name a group'), part.at);
  const read = (key: string): Play['tasks'] => readItems(file, table.fields[key], `\`${key}\``, key === 'handlers');
  const play = {
    ...part,
    folder: posix.dirname(file.path),
    preTasks: read('pre_tasks'),
    roles: [],
    tasks: read('tasks'),
    postTasks: read('post_tasks'),
    handlers: read('handlers'),
  };
  return { play, roles: readRoleUses(file, table.fields.roles, '`roles`') };
}
