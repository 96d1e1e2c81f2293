import type { Entry, Expr, Program } from './index.ts';
import { allExpressions, expressionsIn, stepsIn } from './walk.ts';

export const readsFiles = (expr: Expr): boolean =>
  allExpressions(expr).some((part) => part.kind === 'call' && /^(readFile|exists|Python\.is\w+)$/.test(part.name));

/** The holes of a template that are filled whatever the values are. */
export function alwaysEvaluated(expr: Expr): Expr[] {
  if (expr.kind === 'variable' || (expr.kind === 'call' && expr.name === 'env')) return [expr];
  const passesThrough =
    expr.kind === 'text' || expr.kind === 'filled' || (expr.kind === 'call' && expr.name !== 'optional');
  return passesThrough ? expressionsIn(expr).flatMap(alwaysEvaluated) : [];
}

/** Tells the reads whose value no step can change: defined variables that read no file, and env names that no step sets. */
export function settledTest(entry: Entry, { program }: { program: Program }): (expr: Expr) => boolean {
  const defined = new Map(program.variables.map(({ name, value }) => [name, value]));
  const verdicts = new Map<string, boolean>();
  const needsNoFile = (name: string): boolean => {
    const value = defined.get(name);
    if (value && !verdicts.has(name))
      verdicts.set(
        name,
        !readsFiles(value) && allExpressions(value).every((part) => part.kind !== 'variable' || needsNoFile(part.name)),
      );
    return verdicts.get(name) ?? true;
  };
  const steps = stepsIn(entry);
  const bodies = [entry.body, ...steps.map(({ body }) => body)];
  const setters = [
    ...steps.flatMap(({ env = [] }) => env),
    ...bodies.flatMap((body) =>
      body.action === 'sequence' ? body.env : body.action === 'environ' ? (body.set ?? []) : [],
    ),
  ];
  const setByStep = new Set(setters.map(({ name }) => name));
  const loadsFiles = bodies.some((body) => body.action === 'environ' && body.load);
  return (expr) => {
    if (expr.kind === 'variable') return defined.has(expr.name) && needsNoFile(expr.name);
    const [name] = expressionsIn(expr);
    return !loadsFiles && name?.kind === 'literal' && !setByStep.has(String(name.value));
  };
}
