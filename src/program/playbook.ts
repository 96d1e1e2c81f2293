import type { Span } from './span.ts';

/**
 * An Ansible playbook with all that it can reach. Its text stays templates, which a run works out at each read.
 * Paths are relative to the playbook's folder, and the run finds the files themselves there or in its payload. They may
 * start with `../`. An installed role's is absolute for a run in place, and below `.installed` in a bundle.
 */
export interface Playbook {
  /** With those of every `import_playbook` in their places. */
  plays: Play[];
  /** Every file of tasks or handlers that an include or a role may name, by path. */
  taskFiles: Record<string, PlayItem[]>;
  /** By folder. */
  roles: Record<string, Role>;
  /** Where a role's name is looked for, in order, after the `roles` folder beside the play. */
  rolePaths: string[];
  /** What ansible.cfg gives for `ansible_managed`. */
  managed?: string;
  /** The `ansible_collections` folders whose roles it uses. */
  collectionPaths?: string[];
  /** In a bundle that looks for files: those of its folder that it does not hold. A name that ends in `/` stands for all below it. */
  leftOut?: string[];
  /** In a bundle, those that it carries. */
  filterParts?: FilterPart[];
}

/** Filters that stand on a library. */
export type FilterPart = 'addresses' | 'json_query';

/**
 * A value as YAML 1.1 reads it. A number is an integer, and text is a template. A table is a list of pairs, since its
 * keys keep their order and need not be text.
 */
export type PlayData =
  | null
  | boolean
  | number
  | string
  | PlayData[]
  | { pairs: [key: PlayData, value: PlayData][] }
  | { float: number }
  | { largeInteger: string }
  | { unsafe: string }
  | { vault: string };

/** A keyword, an option or a variable, with the place of its value. */
export interface PlayEntry {
  key: string;
  data: PlayData;
  at: Span;
}

interface PlayPart {
  name?: string;
  at: Span;
  /** All but those that have a field of their own, such as `when`, `tags`, `become`, `loop`, `with_items` and `notify`. */
  keywords: PlayEntry[];
  vars: PlayEntry[];
}

export interface Play extends PlayPart {
  /** Of the file that holds it. */
  folder: string;
  preTasks: PlayItem[];
  roles: RoleUse[];
  tasks: PlayItem[];
  postTasks: PlayItem[];
  handlers: PlayItem[];
}

export type PlayItem = PlayTask | PlayBlock;

/** Includes, imports, `meta` and `set_fact` are tasks too, with those names for `module`. */
export interface PlayTask extends PlayPart {
  /** Without the prefix of a collection, if scc has it. */
  module: string;
  /** Under their main names, from a table, `key=value` words and `args`. A free-form text is `_raw_params`. */
  options: PlayEntry[];
  /** A template that gives a table of further options, which are weaker. */
  computedOptions?: PlayEntry;
  /** For an import whose name is known when compiling: a key of `taskFiles`, or of `roles`. Any other is found by the run. */
  imported?: string;
  /** What scc lacks for it. It fails if it is reached. */
  lacks?: { message: string; help?: string; at: Span };
}

export interface PlayBlock extends PlayPart {
  block: PlayItem[];
  rescue: PlayItem[];
  always: PlayItem[];
}

/** An entry of a play's `roles`, or of a role's `dependencies`. */
export interface RoleUse extends PlayPart {
  /** A key of `roles`. */
  folder: string;
  parameters: PlayEntry[];
}

/** Its tasks and handlers are in `taskFiles`. Its variables are read by the run, since they may be encrypted. */
export interface Role {
  name: string;
  dependencies: RoleUse[];
  allowsDuplicates: boolean;
}

export const isPlayBlock = (item: PlayItem): item is PlayBlock => 'block' in item;
