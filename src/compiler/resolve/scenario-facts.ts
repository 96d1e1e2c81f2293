import { tableAt } from '../../files/documents/build.ts';
import { entriesOf, type Node, type TableNode } from '../../files/documents/node.ts';
import type { ScenarioFacts } from '../../inventory/types.ts';
import { canonicalName } from '../../program/name.ts';

/** Answers the inventory reader's questions about a scenario. */
export function factsOf(document: TableNode): ScenarioFacts {
  const namesIn = (group: string): string[] => [...(tableAt(document, 'variables', group)?.keys.keys() ?? [])];
  const declared = new Set(['required', 'defined'].flatMap(namesIn).map(canonicalName));
  const hosts = new Map(entriesOf(tableAt(document, 'hosts')).map(({ key, node }) => [canonicalName(key), node]));
  const hostNamed = (name: string): Node | undefined =>
    tableAt(document, 'hosts', name) ?? hosts.get(canonicalName(name));
  let words: Set<string> | undefined;
  return {
    declares: (name) => declared.has(canonicalName(name)),
    mentions(name) {
      words ??= collectWords(document, new Set());
      return words.has(ANY_NAME) || words.has(canonicalName(name));
    },
    givesSetting: (host, field) => tableAt(hostNamed(host))?.keys.has(field) ?? false,
    givesVariable: (host, name) => tableAt(hostNamed(host), 'variables')?.keys.has(name) ?? false,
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
