import type { Binding, Entry, Expr, Program, Span, Step } from '../../../../program/index.ts';
import type { Diagnostics } from '../../../diagnostics/diagnostics.ts';
import { NOWHERE } from '../../../diagnostics/nowhere.ts';
import type { FlowOptions, Reads } from '../../contracts.ts';
import type { PathPosition, Paths } from '../paths/paths.ts';
import type { Unknowns } from '../paths/unknowns.ts';
import type { Fleet } from './fleet.ts';
import type { HiddenWrites } from './hidden-writes.ts';
import type { CurrentHost, FlowScope, Write } from './scope.ts';
import type { UnusedNames } from './unused-names.ts';

/** All that one analysis shares. */
export interface FlowAnalysis {
  program: Program;
  options: FlowOptions;
  diagnostics: Diagnostics;
  reads: Reads;
  paths: Paths;
  unknowns: Unknowns;
  fleet: Fleet;
  unusedNames: UnusedNames;
  hiddenWrites: HiddenWrites;
  nameLog: NameLog;
  root: FlowScope;
  /** The default host's variables, inside the root. */
  server: FlowScope;
  warnedOfNoHost?: boolean;
  watcher?: FlowWatcher;
}

/** For an editor. A scope gains names as the walk goes on, so what a read can see must be asked as it is met. */
export interface FlowWatcher {
  onRead(name: string, place: FlowPlace): void;
  /** `root` is the place of the file's own declarations, which are all known by then. */
  onEnd(root: FlowPlace): void;
}

/** A read of something that is not in scope. */
export interface MissedRead {
  /** A variable's name or a step's record key; absent for a remote action that has no host. */
  key?: string;
  /** It is no read, but this option of a step, which is not inside one with `hosts`. */
  option?: string;
  at: Span;
  place: FlowPlace;
  /** It has a fallback, such as `??`. */
  guarded: boolean;
}

export interface PlacedWrite {
  write: Write;
  scope: FlowScope;
  place: FlowPlace;
}

/** A missed read is explained only after the walk, when it is known where else its name is set. */
export interface NameLog {
  missed: MissedRead[];
  writes: Map<string, PlacedWrite[]>;
  /** The reads that found their name. A sequence is walked wherever it is used, so a read can be missed as well. */
  found: Set<string>;
  foundOnHost: Set<string>;
}

/** What is known of the entry point being walked. */
export interface WalkedRun {
  entry: Entry;
  /** It is a private sequence or task that nothing uses. */
  unreached: boolean;
  /** The providers whose hosts have been checked out so far. */
  checkedOut: Set<string>;
  /** What `environ` steps have set so far, and how often the environment has changed. */
  environ: Binding[];
  environChanges: number;
  /** An expression picks its step when it runs, so any step's streams may be read. */
  readsAnyStep?: boolean;
}

/** Where the walk is. Never changed: an inner place is a shallow copy. */
export interface FlowPlace extends PathPosition {
  analysis: FlowAnalysis;
  scope: FlowScope;
  /** Absent among the file's own declarations. */
  run?: WalkedRun;
  step?: Step;
  host?: CurrentHost;
  /** In the parts of a step with `once`, which may have run for another host. The steps inside have it no longer. */
  isShared?: true;
  /** In a host's definition or its provider's `checkin`, where `host` is that one. */
  isInHostDefinition?: boolean;
  /** In the default of a sequence's input, which an entry point works out before its first step. */
  isInInputs?: boolean;
  /** The `env` tables around, innermost first. */
  env: Binding[][];
  /** Steps whose values the conditions around have tested for, so that leaving them out does no harm. */
  tested: Step[];
}

export const spanOf = (part: Pick<Expr, 'at'>, place: FlowPlace): Span => part.at ?? place.step?.at ?? NOWHERE;
