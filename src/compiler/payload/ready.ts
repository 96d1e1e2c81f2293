import type { Entry, Expr, Program } from '../../runtime/program/index.ts';
import { sourceOf } from '../../runtime/program/source-of.ts';
import { allExpressions, allSteps, topSteps } from '../../runtime/program/walk.ts';
import { readsTheMachine } from './fold.ts';
import { outline } from './makers.ts';
import { makerFinder } from './plan.ts';
import { assignedNames, sitesOf } from './sites.ts';

/** Marks the steps whose local file a run can look for before it changes anything. */
export function markReadySources(program: Program): void {
  for (const entry of program.entries) {
    if (![...allSteps(topSteps(entry))].some(sourceOf)) continue;
    const sites = sitesOf(entry, program);
    const makerOf = makerFinder(sites);
    const isSettled = settledTest(entry, program);
    for (const site of sites) {
      const path = sourceOf(site.step)?.path;
      if (path && site.isCertain && isSettled(path) && !makerOf(site, outline(path))) site.step.sourceIsReady = true;
    }
  }
}

/** Tells the expressions that have the same value at the start as at any step. */
function settledTest(entry: Entry, program: Program): (expr: Expr) => boolean {
  const steps = [...allSteps(topSteps(entry))];
  const declared = [
    ...[...program.hosts, ...(program.server ? [program.server] : []), ...steps].flatMap(
      ({ variables = [] }) => variables,
    ),
    ...steps.flatMap(({ body }) => (body.action === 'sequence' ? [...body.inputs, ...body.variables] : [])),
    ...(entry.body.action === 'sequence' ? entry.body.variables : []),
  ];
  const unsettled = new Set([...assignedNames(entry), ...declared.map(({ name }) => name)]);
  const defined = new Map(program.variables.map(({ name, value }) => [name, value]));
  const inputs = [...program.inputs, ...(entry.body.action === 'sequence' ? entry.body.inputs : [])];
  const roots = [...defined.keys(), ...inputs.map(({ name }) => name)];
  const verdicts = new Map<string, boolean>();
  const isSettledName = (name: string): boolean => {
    const value = defined.get(name);
    const isOnlyOne = roots.includes(name) && roots.indexOf(name) === roots.lastIndexOf(name);
    if (!verdicts.has(name)) verdicts.set(name, isOnlyOne && !unsettled.has(name) && (!value || isSettled(value)));
    return verdicts.get(name) ?? false;
  };
  const isSettled = (expr: Expr): boolean =>
    allExpressions(expr).every((part) =>
      part.kind === 'variable' ? isSettledName(part.name) : part.kind !== 'builtin' && !readsTheMachine(part),
    );
  return isSettled;
}
