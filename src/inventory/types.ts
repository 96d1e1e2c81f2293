import type { DocumentFault, ReadDocument } from '../files/documents/faults.ts';
import type { Node, ScalarNode, TableNode } from '../files/documents/node.ts';
import type { Span } from '../program/index.ts';

export interface Inventory {
  /**
   * Shaped like a scenario's `hosts`, with all precedence applied. An Ansible host's `tags` are its groups and their
   * ancestors, weakest first. Text is `verbatim`, a `DeferredText`, or, from a file in scc's own format, a template.
   */
  hosts: TableNode;
  /** Where each group or tag is first named. */
  groups: Map<string, Span>;
  /** Ansible's groups that have no host. */
  emptyGroups: string[];
  /** The variables that a written secret has gone into, or that a password is made from. */
  secretVariables: Set<string>;
  /** The addresses, users and the like that are from a Vault. Absent if none was opened. */
  vaultSettings?: ScalarNode[];
  /** The variables that another value refers to. */
  referred: Set<string>;
  /** Errors and warnings, in the order that they were found. */
  faults: DocumentFault[];
  /** The files that were read, to show the line of a fault. */
  documents: ReadDocument[];
  /** False when hosts may be missing because of an error. */
  isWhole: boolean;
}

/** Literal text, a variable of the scenario (`name` or `name.key`), or a variable of the run's environment. */
export type DeferredPiece = string | { variable: string } | { environment: string };

/** An Ansible value that refers to something which only the run knows. */
export interface DeferredText extends ScalarNode {
  pieces: DeferredPiece[];
}

export const isDeferred = (node: Node): node is DeferredText => 'pieces' in node;

/** Stands for a value that cannot be had, in an inventory that is read without a scenario. */
export interface UnusableText extends ScalarNode {
  unusable: { name: string; reason: string };
}

export const isUnusable = (node: Node): node is UnusableText => 'unusable' in node;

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
