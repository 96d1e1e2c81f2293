import type { Node } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import type { PlayEntry } from '../../../program/playbook.ts';
import { writtenAs } from '../read/written.ts';
import type { Reach } from './reach.ts';

export interface PlayDefinition {
  node: Node;
  /** Where its name is written, if that is not the place of `node`. */
  keySpan?: Span;
  reach: Reach;
  /** A `default` gives way to an inventory. What is `worked out` has been checked with its task. */
  rank: 'default' | 'variable' | 'worked out';
}

/** Every place where a playbook gives a name a value, whichever play or role it is in. */
export class PlayDefinitions {
  readonly #byName = new Map<string, Map<Node, PlayDefinition>>();
  /** A file of variables is encrypted, so any name may be defined. */
  hasUnknownNames = false;
  /** How many there are. */
  size = 0;

  add(name: string, definition: PlayDefinition): void {
    const definitions = this.#byName.get(name) ?? new Map<Node, PlayDefinition>();
    this.#byName.set(name, definitions);
    if (!definitions.has(definition.node)) this.size++;
    if (!definitions.get(definition.node)?.reach.isSure) definitions.set(definition.node, definition);
  }

  addAll(entries: PlayEntry[], reach: Reach, rank: PlayDefinition['rank'] = 'variable'): void {
    for (const entry of entries) {
      const { node, keySpan } = writtenAs(entry);
      this.add(entry.key, { node, keySpan, reach, rank });
    }
  }

  of(name: string): PlayDefinition[] {
    return [...(this.#byName.get(name)?.values() ?? [])];
  }

  get names(): string[] {
    return [...this.#byName.keys()];
  }
}
