import type { Entry, Expr, Program, Step } from '../../program/index.ts';
import { isAction, stepsIn } from '../../program/walk.ts';
import { namesSetBy } from '../program-queries.ts';
import type { Scope } from './fold.ts';
import { inCall, inLoop, onHost, rootScope, selectedHost, withAssigned, withBindings } from './scopes.ts';

/** A step that runs an action, with what the compiler knows around it. */
export interface ActionSite {
  step: Step;
  scope: Scope;
  conditions: { test: Expr; scope: Scope; wanted: boolean }[];
  /** It runs, and its failure fails the run, unless an earlier step fails. */
  isCertain: boolean;
  /** Of the entry point's sites, so many may have run before this one. */
  after: number;
}

type Around = Omit<ActionSite, 'step' | 'after'>;

export const assignedNames = (entry: Entry): Set<string> =>
  new Set(
    stepsIn(entry)
      .flatMap(namesSetBy)
      .map(({ name }) => name),
  );

/** The actions of an entry point, in the order in which they first may run. */
export function sitesOf(entry: Entry, program: Program): ActionSite[] {
  const root = rootScope(program);
  const assigned = assignedNames(entry);
  const settle = (scope: Scope): Scope => withAssigned(scope, assigned);
  const calleeOf = (host: Scope['host']): Scope => settle(onHost(root, host, program, root));
  const sites: ActionSite[] = [];
  let mayHaveExited = false;

  const visitAll = (steps: Step[] | undefined, around: Around): void => {
    for (const step of steps ?? []) visit(step, around);
  };
  const visit = (step: Step, outer: Around): void => {
    const first = sites.length;
    const { body, hosts, loop, when } = step;
    let { scope } = outer;
    if (hosts) scope = settle(onHost(scope, selectedHost(hosts.selector, scope, program), program, root));
    scope = settle(withBindings(loop ? inLoop(scope, loop) : scope, step.variables));
    const branch = (wanted: boolean): Around => ({
      scope,
      conditions: when ? [...outer.conditions, { test: when, scope, wanted }] : outer.conditions,
      isCertain: outer.isCertain && !when && !loop && !step.allowFailure && !step.retry && !mayHaveExited,
    });
    const around = branch(true);
    if (isAction(body)) sites.push({ ...around, step, after: first });
    else if (body.action !== 'sequence') visitAll(body.steps, around);
    else visitAll(body.steps, { ...around, scope: settle(inCall(calleeOf(scope.host), body, scope)) });
    mayHaveExited ||= body.action === 'exit';
    visitAll(step.else, branch(false));
    visitAll(step.retry?.onRetry, { ...around, isCertain: false });
    // In these, a step that is written later may run first.
    if (loop || step.retry || body.action === 'parallel')
      for (const site of sites.slice(first)) site.after = sites.length;
    visitAll([...(step.onFail ?? []), ...(step.finally ?? [])], { ...around, isCertain: false });
  };

  const top = calleeOf(() => program.server);
  const scope = entry.body.action === 'sequence' ? settle(inCall(top, entry.body)) : top;
  visitAll(entry.body.steps, { scope, conditions: [], isCertain: true });
  visitAll([...(entry.onFail ?? []), ...(entry.finally ?? [])], { scope: top, conditions: [], isCertain: false });
  return sites;
}
