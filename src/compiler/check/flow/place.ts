import type { Binding, Entry, Expr, Program, Span, Step } from '../../../program/index.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { NOWHERE } from '../../diagnostics/nowhere.ts';
import type { Reads } from '../contracts.ts';
import type { Fleet } from './hosts/fleet.ts';
import type { Scope } from './names/scope.ts';
import type { Unresolved } from './names/unresolved.ts';
import type { Usage } from './names/usage.ts';
import type { Formula } from './paths/logic.ts';
import type { Paths, Position } from './paths/paths.ts';
import type { Unknowns } from './paths/unknowns.ts';

export interface FlowOptions {
  /** Private sequences and tasks that nothing uses. They may expect names of a caller. */
  unreached: Entry[];
  /** Part of the file could not be read, so an unknown name is no news. */
  incomplete: boolean;
  /** Names whose declarations were reported already. */
  refused: Set<string>;
  /** Defined variables that were used by splicing their text, and so leave no read behind. */
  spliced: string[];
  /** Holes that are text although the defined variable of their name is shell code; each with its name as written. */
  unspliced: Map<Expr, string>;
}

/** All that one analysis shares. */
export interface Analysis {
  program: Program;
  options: FlowOptions;
  diagnostics: Diagnostics;
  reads: Reads;
  paths: Paths;
  unknowns: Unknowns;
  fleet: Fleet;
  usage: Usage;
  unresolved: Unresolved;
  root: Scope;
  /** The default host's variables, inside the root. */
  server: Scope;
  warnedOfNoHost?: boolean;
}

/** What is known of the entry point being walked. */
export interface Run {
  entry: Entry;
  unreached: boolean;
  checkedOut: Set<string>;
  /** What `environ` steps have set so far, and how often the environment has changed. */
  environ: Binding[];
  environChanges: number;
  /** An expression picks its step when it runs, so any step's streams may be read. */
  readsAnyStep?: boolean;
}

export interface CurrentHost {
  /** That of the `hosts` step around this one. */
  outer?: CurrentHost;
  /** How many `hosts` steps are around this one. */
  depth: number;
  /** The selector is only known when the program runs. */
  computed: boolean;
  /** The paths on which the host came from a provider. */
  provided: Formula;
  /** Those of the conditions around that come out the same on every host. */
  shared: Formula;
  at: Span;
}

/** Where the walk is. Never changed: an inner place is a shallow copy. */
export interface Place extends Position {
  analysis: Analysis;
  scope: Scope;
  /** Absent among the file's own declarations. */
  run?: Run;
  step?: Step;
  host?: CurrentHost;
  /** In a host's definition or its provider's `checkin`, where `host` is that one. */
  defining?: boolean;
  /** The `env` tables around, innermost first. */
  env: Binding[][];
  /** Steps whose values the conditions around have tested for, so that leaving them out does no harm. */
  tested: Step[];
}

export const spanOf = (part: Pick<Expr, 'at'>, place: Place): Span => part.at ?? place.step?.at ?? NOWHERE;

export const spanKey = ({ file, line, column }: Span): string => `${file}:${line}:${column}`;
