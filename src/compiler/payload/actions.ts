import type { Entry, Expr, Program, Step } from '../../program/index.ts';
import { isAction, mayBeNeedless, stepsIn } from '../../program/walk.ts';
import { namesSetBy } from '../program-queries.ts';
import type { StaticScope } from './fold.ts';
import { inCall, inLoop, onHost, rootScope, selectedHost, withAssigned, withBindings } from './scopes.ts';

/** A step that runs an action, with what the compiler knows around it. */
export interface ActionInContext {
  step: Step;
  scope: StaticScope;
  /** The `when`s around it, each with the outcome that leads here. */
  conditions: { test: Expr; scope: StaticScope; outcome: boolean }[];
  /** It runs, and its failure fails the run, unless an earlier step fails. */
  isCertain: boolean;
  /** How many of the entry point's actions, counted from the first, may have run before this one. */
  precedingCount: number;
}

type StepSurroundings = Omit<ActionInContext, 'step' | 'precedingCount'>;

export const assignedNames = (entry: Entry): Set<string> =>
  new Set(
    stepsIn(entry)
      .flatMap(namesSetBy)
      .map(({ name }) => name),
  );

/** The actions of an entry point, in the order in which they first may run. */
export function actionsOf(entry: Entry, program: Program): ActionInContext[] {
  const root = rootScope(program);
  const assigned = assignedNames(entry);
  const hideAssigned = (scope: StaticScope): StaticScope => withAssigned(scope, assigned);
  const fileScopeOn = (host: StaticScope['host']): StaticScope => hideAssigned(onHost(root, host, program, root));
  const actions: ActionInContext[] = [];
  let mayHaveExited = false;

  const visitAll = (steps: Step[] | undefined, around: StepSurroundings): void => {
    for (const step of steps ?? []) visit(step, around);
  };
  const visit = (step: Step, outer: StepSurroundings): void => {
    const first = actions.length;
    const { body, hosts, loop, when } = step;
    let { scope } = outer;
    if (hosts) scope = hideAssigned(onHost(scope, selectedHost(hosts.selector, scope, program), program, root));
    scope = hideAssigned(withBindings(loop ? inLoop(scope, loop) : scope, step.variables));
    const branch = (outcome: boolean): StepSurroundings => ({
      scope,
      conditions: when ? [...outer.conditions, { test: when, scope, outcome }] : outer.conditions,
      isCertain:
        outer.isCertain &&
        !when &&
        !loop &&
        !step.allowFailure &&
        !step.retry &&
        !mayHaveExited &&
        !mayBeNeedless(step),
    });
    const around = branch(true);
    if (isAction(body)) actions.push({ ...around, step, precedingCount: first });
    else if (body.action !== 'sequence') visitAll(body.steps, around);
    else visitAll(body.steps, { ...around, scope: hideAssigned(inCall(fileScopeOn(scope.host), body, scope)) });
    mayHaveExited ||= body.action === 'exit';
    visitAll(step.else, branch(false));
    visitAll(step.retry?.onRetry, { ...around, isCertain: false });
    // In a loop, a retry or a `parallel`, a step that is written later may run first.
    if (loop || step.retry || body.action === 'parallel')
      for (const action of actions.slice(first)) action.precedingCount = actions.length;
    visitAll([...(step.handlers ?? []), ...(step.undo ?? []), ...(step.onFail ?? []), ...(step.finally ?? [])], {
      ...around,
      isCertain: false,
    });
  };

  const top = fileScopeOn(() => program.server);
  const scope = entry.body.action === 'sequence' ? hideAssigned(inCall(top, entry.body)) : top;
  visitAll(entry.body.steps, { scope, conditions: [], isCertain: true });
  visitAll(entry.handlers, { scope, conditions: [], isCertain: false });
  visitAll([...(entry.onFail ?? []), ...(entry.finally ?? [])], { scope: top, conditions: [], isCertain: false });
  return actions;
}
