// Walks an entry point's steps, and lists what they need of which hosts.

import type { Operation } from '../operations/definition.ts';
import { factsReadIn } from '../program/facts-read.ts';
import type { Action, Binding, Entry, Expr, Loop, Program, Step } from '../program/index.ts';
import { traitsOf } from '../program/traits.ts';
import { isAction, isExpr, stepsIn } from '../program/walk.ts';
import { showText } from '../values/show.ts';
import { type ActionSetting, demandsOf, mayBringHosts, provisionsOf } from './demands.ts';
import { fixedValueTest } from './known-at-start.ts';
import type { Demand, HostNeed, RoutePart } from './needs.ts';

/** What holds for the steps at one place in the tree. */
interface WalkPlace {
  route: RoutePart[];
  /** Only the run can tell their hosts. */
  isLost: boolean;
  isOptional: boolean;
  hasCwd: boolean;
  /** Those of the steps around, the nearest last. */
  variables: Binding[];
}

export function needsOf(entry: Entry, program: Program, operationNamed: (name: string) => Operation): HostNeed[] {
  const walk = new NeedsWalk(entry, program, operationNamed);
  const top: WalkPlace = { route: [], isLost: false, isOptional: false, hasCwd: false, variables: [] };
  walk.visitAll(entry.body.steps, top);
  walk.visitAll([entry.handlers, entry.onFail, entry.finally].flatMap(orNone), optional(top));
  return merged(walk.needs);
}

const orNone = (steps: Step[] | undefined): Step[] => steps ?? [];

const optional = (around: WalkPlace): WalkPlace => ({ ...around, isOptional: true });

class NeedsWalk {
  readonly needs: HostNeed[] = [];
  readonly #isFixed: (expr: Expr) => boolean;
  readonly #hasOwnPath: boolean;
  /** An earlier step may have ended the run well. */
  #mayHaveEnded = false;

  constructor(
    entry: Entry,
    private readonly program: Program,
    private readonly operationNamed: (name: string) => Operation,
  ) {
    this.#isFixed = fixedValueTest(entry, program);
    this.#hasOwnPath = mayChangePath(entry, program);
  }

  visitAll(steps: Step[] | undefined, around: WalkPlace): void {
    for (const step of orNone(steps)) this.#visit(step, around);
  }

  #visit(step: Step, outer: WalkPlace): void {
    const { body, hosts, delegate, loop, when, variables = [] } = step;
    let around = { ...outer, hasCwd: outer.hasCwd || step.cwd !== undefined };
    around.variables = [...outer.variables, ...variables];
    around.isOptional ||= step.allowFailure === true;
    if (hosts) around = this.#enter({ hosts: hosts.selector }, hosts.selector, step, around);
    if (loop && !isSureToRun(loop)) around = optional(around);
    this.#readFacts([variables, when], step, around);
    if (delegate) around = this.#enter({ delegate: delegate.selector }, delegate.selector, step, around);

    let taken = this.#branch(when, true, around);
    if (step.applied || step.once) taken = optional(taken);
    const first = this.needs.length;
    if (isAction(body)) this.#visitAction(body, step, taken);
    else this.visitAll(body.steps, taken);
    if (body.action === 'parallel') this.#putProvisionsFirst(first);
    this.visitAll(step.else, this.#branch(when, false, around));
    const others = [step.retry?.onRetry, step.handlers, step.undo, step.onFail, step.finally];
    this.visitAll(others.flatMap(orNone), optional(taken));
  }

  #enter(part: RoutePart, selector: Expr, step: Step, outer: WalkPlace): WalkPlace {
    if (outer.isLost) return outer;
    if (!this.#isFixed(selector)) {
      const text = `the hosts of \`${showText(selector)}\` are known only in the run`;
      this.#add({ is: 'unknown', text }, step, outer);
      return { ...outer, isLost: true };
    }
    const inside = { ...outer, route: [...outer.route, part] };
    this.#add({ is: 'selection' }, step, inside);
    return inside;
  }

  #branch(when: Expr | undefined, is: boolean, around: WalkPlace): WalkPlace {
    if (!when || around.isLost) return around;
    return this.#isFixed(when) ? { ...around, route: [...around.route, { when, is }] } : optional(around);
  }

  /** The facts are those of the current host, also in a delegated step. */
  #readFacts(reader: object, step: Step, around: WalkPlace): void {
    if (around.isLost || factsReadIn(reader).length === 0) return;
    const route = around.route.filter((part) => !('delegate' in part));
    this.#add({ is: 'use', programs: [] }, step, { ...around, route });
  }

  #visitAction(action: Action, step: Step, around: WalkPlace): void {
    const { runsOnHost, sudo } = traitsOf(action);
    const setting: ActionSetting = {
      step,
      operationNamed: this.operationNamed,
      isFixed: this.#isFixed,
      sudo: writtenSudo(sudo, around.variables),
      hasCwd: around.hasCwd,
      hasOwnPath: this.#hasOwnPath,
    };
    // The hosts of a site are its owner's, and must be there already.
    if (!this.program.site && mayBringHosts(action, setting))
      this.#add({ is: 'provision', of: ['hosts'], isEverywhere: true }, step, around);
    if (action.action === 'checkout')
      this.#add(
        { is: 'unknown', text: `the hosts of the provider ${action.provider} are not there yet` },
        step,
        around,
      );
    this.#readFacts(action, step, around);
    if (runsOnHost) {
      if (!around.isLost) for (const demand of demandsOf(action, setting)) this.#add(demand, step, around);
      const of = provisionsOf(action, setting);
      if (of.length > 0) this.#add({ is: 'provision', of, isEverywhere: around.isLost }, step, around);
    }
    if (action.action === 'exit') this.#mayHaveEnded ||= action.code.kind !== 'literal' || action.code.value === 0;
  }

  /** In a `parallel`, a step that is written later may run first. */
  #putProvisionsFirst(first: number): void {
    const inside = this.needs.splice(first);
    for (const need of inside) if (need.demand.is === 'provision') this.needs.push(need);
    for (const need of inside) if (need.demand.is !== 'provision') this.needs.push(need);
  }

  #add(demand: Demand, step: Step, { route, isOptional }: WalkPlace): void {
    const isMoot = demand.is === 'provision' || demand.is === 'unknown';
    this.needs.push({ steps: [step], route, isOptional: !isMoot && (isOptional || this.#mayHaveEnded), demand });
  }
}

function isSureToRun(loop: Loop): boolean {
  const lists = loop.over === 'items' ? [loop.items] : loop.axes.map(({ value }) => value);
  return lists.every((list) => list.kind === 'list' && list.items.some(({ kind }) => kind !== 'spread'));
}

/** A step's `sudo` that is a template reaches its actions as a variable, whose name no scenario can write. */
function writtenSudo(sudo: true | Expr | undefined, variables: Binding[]): true | Expr | undefined {
  if (typeof sudo !== 'object' || sudo.kind !== 'variable' || !sudo.name.includes('#')) return sudo;
  return variables.findLast(({ name }) => name === sudo.name)?.value ?? sudo;
}

function mayChangePath(entry: Entry, program: Program): boolean {
  const steps = stepsIn(entry);
  const bodies = [entry, ...steps].map(({ body }) => body);
  const env = [program, ...steps, ...bodies].flatMap((part) => ('env' in part && part.env) || []);
  const set = bodies.flatMap((body) => (body.action === 'environ' && body.set) || []);
  return [...env, ...set].some(({ name }) => name === 'PATH');
}

/** Needs that are alike become one, unless a new provision lies between them. A sequence may be used many times. */
function merged(needs: HostNeed[]): HostNeed[] {
  const byKey = new Map<string, HostNeed>();
  let provisions = 0;
  for (const need of needs) {
    const { steps, ...rest } = need;
    const isProvision = need.demand.is === 'provision';
    const key = `${isProvision || need.demand.is === 'unknown' ? '' : provisions} ${writtenForm(rest)}`;
    const earlier = byKey.get(key);
    if (earlier) earlier.steps.push(...steps);
    else byKey.set(key, need);
    if (!earlier && isProvision) provisions++;
  }
  return [...byKey.values()];
}

/** The same for a part of a Program and for its copy in a bundle, which keeps no places. */
export const writtenForm = (part: object): string =>
  JSON.stringify(part, (_, value: unknown) => (isExpr(value) ? `${value.kind} ${showText(value)}` : value));
