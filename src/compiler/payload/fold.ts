import type { Expr, HostDefinition } from '../../program/index.ts';
import { allExpressions } from '../../program/walk.ts';
import type { ValueContext } from '../../values/context.ts';
import { evaluate } from '../../values/evaluate.ts';
import type { Value } from '../../values/value.ts';
import { fatalPastLimit } from '../past-limit.ts';
import { needsTheRun } from '../program-queries.ts';
import { isStandIn, type StandIn } from '../stand-ins.ts';
import { type Combination, NotKnown } from './combinations.ts';

/** What names mean at one place in a program, as far as the compiler can tell. Both methods may throw NotKnown. */
export interface StaticScope {
  variable(name: string, combination: Combination): Value;
  host(combination: Combination): HostDefinition | StandIn | undefined;
}

export function notKnown(cause: string): never {
  throw new NotKnown(cause);
}

/** Works out a value while compiling. Throws NotKnown, or the RunError that a run would give. */
export function fold(expr: Expr, scope: StaticScope, combination: Combination): Value {
  const impure = allExpressions(expr).find(needsTheRun);
  if (impure?.kind === 'call') notKnown(impure.name === 'env' ? 'the environment' : `\`${impure.name}\``);
  const hostFacts = (): Value => {
    const host = scope.host(combination);
    if (!host || isStandIn(host)) return notKnown('the host');
    const onlyInTheRun = { enumerable: true, get: () => notKnown('the host') };
    return Object.defineProperties({ name: host.name, tags: host.tags }, { address: onlyInTheRun, port: onlyInTheRun });
  };
  const context: ValueContext = {
    variable: (name) => scope.variable(name, combination),
    builtin: (name) => (name === 'host' ? hostFacts() : notKnown(`\`${name}\``)),
    env: () => notKnown('the environment'),
    envNames: () => notKnown('the environment'),
    step: (name) => notKnown(`the step \`${name}\``),
    cwd: '/',
  };
  return fatalPastLimit(expr.at, () => evaluate(expr, context));
}
