// Which keywords each part of a playbook may have.
import { entriesOf, type Node, type TableEntry, type TableNode } from '../../../files/documents/node.ts';
import { KEYWORDS, type KeywordOwner } from '../../../playbook/keywords.ts';
import type { PlayBlock } from '../../../program/playbook.ts';
import { badPlayShape, unknownKeyword } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFile } from './file.ts';
import { entryFrom, isEmpty } from './written.ts';

/** With the keys that have a field of their own in the Program. */
const keywordsOn = (owner: KeywordOwner, ...own: string[]): string[] => [
  ...Object.keys(KEYWORDS).filter((key) => KEYWORDS[key]?.on.includes(owner)),
  'name',
  'vars',
  ...own,
];

export const PLAY_LISTS = ['pre_tasks', 'roles', 'tasks', 'post_tasks', 'handlers'];
export const BLOCK_LISTS = ['block', 'rescue', 'always'];
const ACTION_KEYS = ['action', 'local_action', 'args'];

export const KEYS = {
  play: keywordsOn('play', ...PLAY_LISTS, 'user'),
  role: keywordsOn('role'),
  block: keywordsOn('block', ...BLOCK_LISTS),
  apply: keywordsOn('block'),
  task: keywordsOn('task', ...ACTION_KEYS),
  handler: keywordsOn('handler', ...ACTION_KEYS),
  include: keywordsOn('include', ...ACTION_KEYS, 'listen'),
};

export const isLoopKeyword = (key: string): boolean => key === 'loop' || key.startsWith('with_');

const RETIRED: Record<string, string> = {
  sudo: 'write `become`',
  sudo_user: 'write `become_user`',
  always_run: 'write `check_mode: false`',
  static: 'write `import_tasks` or `include_tasks`',
};

export function reportUnknown(
  file: PlayFile,
  { key, keySpan }: TableEntry<Node>,
  owner: string,
  known: string[],
  advice?: string,
): void {
  const isRetired = Object.hasOwn(RETIRED, key);
  file.report(unknownKeyword(key, owner, isRetired ? [] : known, isRetired ? RETIRED[key] : advice), keySpan);
}

/** The entries of a table that are among `known`. The others are reported. */
export function knownEntries(file: PlayFile, table: TableNode, owner: string, known: string[]): TableEntry<Node>[] {
  return entriesOf(table).filter((written) => {
    if (!known.includes(written.key)) reportUnknown(file, written, owner, known);
    return known.includes(written.key);
  });
}

/** What every part of a playbook has. `keywords` leaves out those that the caller reads itself. */
export function partOf(
  file: PlayFile,
  table: TableNode,
  keywords: TableEntry<Node>[],
): Pick<PlayBlock, 'name' | 'at' | 'keywords' | 'vars'> {
  const name = keywords.find(({ key, node }) => key === 'name' && !isEmpty(node))?.node;
  if (name && name.kind !== 'scalar') file.report(badPlayShape('`name` must be text', 'put it in quotes'), name.span);
  const [firstKey = table.span] = table.keys.values();
  return {
    name: name?.kind === 'scalar' ? name.text : undefined,
    at: firstKey,
    keywords: keywords
      .filter(({ key, node }) => key !== 'name' && key !== 'vars' && (!isEmpty(node) || key.startsWith('with_')))
      .map((written) => entryFrom(written)),
    vars: file.variablesAt(table.fields.vars),
  };
}
