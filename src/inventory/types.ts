import type { DocumentFault, ReadDocument } from '../files/documents/faults.ts';
import type { Node, ScalarNode, TableEntry } from '../files/documents/node.ts';
import type { Span } from '../program/index.ts';

export interface Inventory {
  hosts: InventoryHost[];
  /** Errors and warnings, in the order that they were found. */
  faults: DocumentFault[];
  /** The files that were read, to show the line of a fault. */
  documents: ReadDocument[];
  /** False when hosts may be missing because of an error. */
  isWhole: boolean;
}

/**
 * A host with all precedence applied. Text among its values is of three kinds: `verbatim`, a `DeferredText`, or, from a
 * file in scc's own format, a template.
 */
export interface InventoryHost {
  name: string;
  at: Span;
  /** Its tags: an Ansible host's groups with their ancestors, weakest first and without `all`. */
  groups: { name: string; at: Span }[];
  /** How it is reached, by the names of a scenario's host fields: `host`, `port`, `username` and so on. */
  settings: TableEntry<Node>[];
  variables: TableEntry<Node>[];
}

/** Literal text, a variable of the scenario (`name` or `name.key`), or a variable of the run's environment. */
export type DeferredPiece = string | { variable: string } | { environment: string };

/** An Ansible value that refers to something which only the run knows. */
export interface DeferredText extends ScalarNode {
  pieces: DeferredPiece[];
}

export const isDeferred = (node: Node): node is DeferredText => 'pieces' in node;

/** What the reader needs to know of the scenario that the hosts are for. */
export interface ScenarioFacts {
  /** Whether it has an input or a defined variable of this name. */
  declares(name: string): boolean;
  /** Whether it may read a variable of this name. A secret that it cannot read is left out. */
  mentions(name: string): boolean;
  /** Whether its own `hosts` give this, so that it does not matter if the inventory's is unusable. */
  givesSetting(host: string, field: string): boolean;
  givesVariable(host: string, name: string): boolean;
}
