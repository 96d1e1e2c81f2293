import type { Expr, Program, Step } from '../../program/index.ts';
import { allExpressions, expressionsIn, isAction, isGenerator, stepsIn } from '../../program/walk.ts';
import type { GeneratorCall } from '../engine/observer.ts';
import type { RunPosition } from '../engine/position.ts';
import { withoutSteps } from './flows.ts';

const LOOKS_OUTSIDE = /^(env|exists|readFile|hostname|username|facts)$/;

/** The expressions that could come out differently in a later run, numbered by their order in the program. */
export interface VaryingExpressions {
  /** Calls that make a new value each time. The journal stores theirs as `drawn`. */
  generators: Map<Expr, number>;
  /** Conditions, and whole expressions that read files or the environment. Stored as `seen`. */
  readings: Map<Expr, number>;
}

export function varyingExpressions(program: Program): VaryingExpressions {
  const { inputs, variables, server, hosts, entries } = program;
  const steps = stepsIn(...program.entries);
  const replayed = expressionsIn([
    inputs,
    variables,
    [server, ...hosts].map((host) => [host?.host, host?.variables]),
    entries.map(({ body }) => withoutSteps(body)),
    steps.map(evaluatedOnReplay),
  ]);
  const conditions = steps.flatMap(({ when, loop }) => [when, loop?.until].flatMap((test) => test ?? []));
  const numbered = (list: Expr[]): Map<Expr, number> => new Map(list.map((expr, index) => [expr, index]));
  return {
    generators: numbered(allExpressions(program).filter(isGenerator)),
    readings: numbered([
      ...conditions,
      ...replayed.filter((expr) => allExpressions(expr).some((part) => isOneOf(LOOKS_OUTSIDE, part))),
    ]),
  };
}

/** The key of a `drawn` record; undefined for a call that is not part of the program. */
export function generatorKey(
  { generators }: VaryingExpressions,
  { call, position, count }: GeneratorCall,
): string | undefined {
  const number = generators.get(call);
  return number === undefined ? undefined : `${keyAt(number, position)} ${count}`;
}

/** The key of a `seen` record; undefined for an expression that comes out the same in any run. */
export function readingKey({ readings }: VaryingExpressions, expr: Expr, position: RunPosition): string | undefined {
  const number = readings.get(expr);
  return number === undefined ? undefined : keyAt(number, position);
}

const keyAt = (number: number, { host, keySuffix }: RunPosition): string =>
  `${number} ${host?.name ?? ''} ${keySuffix}`;

/** These touch only the run's own state, so a resumed run performs them again. */
export const isRepeatable = ({ body }: Step): boolean => body.action === 'set' || body.action === 'environ';

/** What is worked out again for a finished step. Any other action is either not run again, or looks afresh. */
function evaluatedOnReplay(step: Step): unknown[] {
  const { hosts, loop, variables, delegate, env, cwd, body } = step;
  return [
    hosts?.selector,
    loop,
    delegate,
    variables,
    env,
    cwd,
    (!isAction(body) || isRepeatable(step)) && withoutSteps(body),
  ];
}

const isOneOf = (names: RegExp, expr: Expr): boolean =>
  (expr.kind === 'call' || expr.kind === 'builtin') && names.test(expr.name);
