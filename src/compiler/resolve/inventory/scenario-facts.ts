import type { Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { tableAt } from '../../read/build.ts';
import { entriesOf, type Node, type TableNode } from '../../read/node.ts';

/** What the reading of an Ansible inventory needs to know of the scenario that names it. */
export interface ScenarioFacts {
  span: Span;
  /** Its inputs and defined variables. */
  declared: Set<string>;
  /** Its own entry for a host. */
  host(name: string): TableNode | undefined;
  /** Whether it may read a variable of this name. */
  mentions(name: string): boolean;
}

export function factsOf(document: TableNode): ScenarioFacts {
  const namesIn = (group: string): string[] => [...(tableAt(document, 'variables', group)?.keys.keys() ?? [])];
  const hosts = new Map(
    entriesOf(tableAt(document, 'hosts')).map(({ key, node }) => [canonicalName(key), tableAt(node)]),
  );
  let words: Set<string> | undefined;
  return {
    span: document.keys.get('inventory') ?? document.span,
    declared: new Set(['required', 'defined'].flatMap(namesIn).map(canonicalName)),
    host: (name) => hosts.get(canonicalName(name)),
    mentions(name) {
      words ??= collectWords(document, new Set());
      return words.has(ANY_NAME) || words.has(canonicalName(name));
    },
  };
}

/** Stands for the names in a `template` file, which is not read here. */
const ANY_NAME = '*';

function collectWords(node: Node, words: Set<string>): Set<string> {
  if (node.kind === 'scalar') {
    for (const [word] of node.text.matchAll(/[\w-]+/g))
      for (const name of [word, ...word.split('-')]) words.add(canonicalName(name));
  } else if (node.kind === 'list') for (const item of node.items) collectWords(item, words);
  else {
    if (node.keys.has('template')) words.add(ANY_NAME);
    for (const entry of entriesOf(node)) collectWords(entry.node, words);
  }
  return words;
}
