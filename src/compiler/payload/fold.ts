import type { Expr, HostDefinition } from '../../program/index.ts';
import { allExpressions, isGenerator } from '../../program/walk.ts';
import { evaluate } from '../../values/evaluate.ts';
import { library } from '../../values/library.ts';
import type { Value } from '../../values/value.ts';
import { type Combination, NotKnown } from './combinations.ts';

/** What names mean at one place in a program, as far as the compiler can tell. Both methods may throw NotKnown. */
export interface StaticScope {
  variable(name: string, combination: Combination): Value;
  host(combination: Combination): HostDefinition | undefined;
}

/** Functions that look at the machine, or need a part of the runtime that is loaded only for a run. */
const RUN_TIME_FUNCTIONS = /^(env|sha256|abspath|exists|readFile|inventory|allot|Python\..*|(parse|to)Yaml)$/;

export const needsTheRun = (expr: Expr): boolean =>
  isGenerator(expr) || (expr.kind === 'call' && RUN_TIME_FUNCTIONS.test(expr.name));

export function notKnown(cause: string): never {
  throw new NotKnown(cause);
}

/** Works out a value while compiling. Throws NotKnown, or the RunError that a run would give. */
export function fold(expr: Expr, scope: StaticScope, combination: Combination): Value {
  const impure = allExpressions(expr).find(needsTheRun);
  if (impure?.kind === 'call') notKnown(impure.name === 'env' ? 'the environment' : `\`${impure.name}\``);
  const hostFacts = (): Value => {
    const host = scope.host(combination) ?? notKnown('the host');
    const onlyInTheRun = { enumerable: true, get: () => notKnown('the host') };
    return Object.defineProperties({ name: host.name, tags: host.tags }, { address: onlyInTheRun, port: onlyInTheRun });
  };
  return evaluate(expr, {
    variable: (name) => scope.variable(name, combination),
    builtin: (name) => (name === 'host' ? hostFacts() : notKnown(`\`${name}\``)),
    env: () => notKnown('the environment'),
    envNames: () => notKnown('the environment'),
    step: (name) => notKnown(`the step \`${name}\``),
    cwd: '/',
    library: () => library,
  });
}
