import type { Environment } from '../env/environment.ts';
import type { StepRole, StepRun } from '../events.ts';
import type { Host } from './inventory.ts';
import type { Run } from './run-state.ts';
import type { Scope } from './scope.ts';

/** Where in the run a step stands. Never changed: a step makes a new one for what it contains. */
export interface Frame {
  readonly run: Run;
  readonly scope: Scope;
  readonly env: Environment;
  readonly cwd?: string;
  /** Inside a step with `hosts`. */
  readonly host?: Host;
  readonly signal: AbortSignal;

  /** The step that contains this place. */
  readonly parent?: StepRun;
  readonly role: StepRole;
  /** The hosts, iterations and attempts that led here; it follows a step's id in its key. */
  readonly trail: string;
  readonly item?: string;
  readonly prefix?: string;
  /** A dry run cannot tell whether a real one would come here, or how often. */
  readonly uncertain?: boolean;
  /** A resumed run performs nothing here: the earlier run has `done` it, or `--from` steps `over` it. */
  readonly past?: 'done' | 'over';
}

/** `loop`, `error`, `attempt` and `result` live in the scope, under names that no variable can have. */
export const builtinKey = (name: string): string => `scc.${name}`;

export const withPrefix = (frame: Frame, name: string): string => (frame.prefix ? `${frame.prefix}/${name}` : name);

/** Where a table sequence runs: it sees the file and the host, and nothing of its caller's. */
export function calleeFrame(caller: Frame): Frame {
  const { root, inventory } = caller.run;
  const scope = root.scope.withHostVariables((caller.host ?? inventory.defaultHost).variables).boundary();
  // A sequence may be what `on-fail` names.
  scope.declare(builtinKey('error'), caller.scope.get(builtinKey('error')));
  return { ...caller, scope };
}
