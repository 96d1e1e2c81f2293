import type { Expr, Program, Step } from '../../program/index.ts';
import { allExpressions, expressionsIn, isAction, isGenerator, stepsIn } from '../../program/walk.ts';
import { withoutSteps } from './flows.ts';

const LOOKS_OUTSIDE = /^(env|exists|readFile|hostname|username)$/;

/** The expressions that could come out differently in a later run, numbered by their order in the program. */
export interface Sites {
  /** Calls that make a new value each time. */
  drawn: Map<Expr, number>;
  /** Conditions, and whole expressions that read files or the environment. */
  seen: Map<Expr, number>;
}

export function sitesOf(program: Program): Sites {
  const { inputs, variables, server, hosts, entries } = program;
  const steps = stepsIn(...program.entries);
  const kept = expressionsIn([
    inputs,
    variables,
    [server, ...hosts].map((host) => [host?.host, host?.variables]),
    entries.map(({ body }) => withoutSteps(body)),
    steps.map(steeringOf),
  ]);
  const conditions = steps.flatMap(({ when, loop }) => [when, loop?.until].flatMap((test) => test ?? []));
  const numbered = (list: Expr[]): Map<Expr, number> => new Map(list.map((expr, index) => [expr, index]));
  return {
    drawn: numbered(allExpressions(program).filter(isGenerator)),
    seen: numbered([
      ...conditions,
      ...kept.filter((expr) => allExpressions(expr).some((part) => isOneOf(LOOKS_OUTSIDE, part))),
    ]),
  };
}

/** These touch only the run's own state, so a resumed run performs them again. */
export const isRepeatable = ({ body }: Step): boolean => body.action === 'set' || body.action === 'environ';

/** What is worked out again for a finished step. Any other action is either not run again, or looks afresh. */
function steeringOf(step: Step): unknown[] {
  const { hosts, loop, variables, env, cwd, body } = step;
  return [hosts?.selector, loop, variables, env, cwd, (!isAction(body) || isRepeatable(step)) && withoutSteps(body)];
}

const isOneOf = (names: RegExp, expr: Expr): boolean =>
  (expr.kind === 'call' || expr.kind === 'builtin') && names.test(expr.name);
