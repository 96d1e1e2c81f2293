import { knownText } from '../../files/written-paths.ts';
import type { Entry, Expr, Program } from '../../program/index.ts';
import { siteVariables } from '../../program/site.ts';
import { sourceOf } from '../../program/source-of.ts';
import { allExpressions, inputsOf, stepsIn } from '../../program/walk.ts';
import { allHosts, needsTheRun } from '../program-queries.ts';
import { actionsOf, assignedNames } from './actions.ts';
import { earlierWriterFinder } from './plan.ts';

/** Marks the steps whose local file a run can look for before it changes anything. */
export function markReadySources(program: Program): void {
  for (const entry of program.entries) {
    if (!stepsIn(entry).some(sourceOf)) continue;
    const actions = actionsOf(entry, program);
    const earlierWriterOf = earlierWriterFinder(actions);
    const isKnown = knownAtStartTest(entry, program);
    for (const action of actions) {
      const path = sourceOf(action.step)?.path;
      if (path && action.isCertain && isKnown(path) && !earlierWriterOf(action, knownText(path)))
        action.step.sourceIsReady = true;
    }
  }
}

/** Gives a test for whether an expression has the same value at the start of a run as at any step. */
function knownAtStartTest(entry: Entry, program: Program): (expr: Expr) => boolean {
  const steps = stepsIn(entry);
  const declared = [
    ...[...allHosts(program), ...steps].flatMap(({ variables = [] }) => variables),
    ...siteVariables(program),
    ...steps.flatMap(({ body }) => (body.action === 'sequence' ? [...body.inputs, ...body.variables] : [])),
    ...(entry.body.action === 'sequence' ? entry.body.variables : []),
  ];
  const changeable = new Set([...assignedNames(entry), ...declared.map(({ name }) => name)]);
  const defined = new Map(program.variables.map(({ name, value }) => [name, value]));
  const inputs = [...program.inputs, ...inputsOf(entry)];
  const roots = [...defined.keys(), ...inputs.map(({ name }) => name)];
  const verdicts = new Map<string, boolean>();
  const isKnownName = (name: string): boolean => {
    const value = defined.get(name);
    const isOnlyOne = roots.includes(name) && roots.indexOf(name) === roots.lastIndexOf(name);
    if (!verdicts.has(name)) verdicts.set(name, isOnlyOne && !changeable.has(name) && (!value || isKnown(value)));
    return verdicts.get(name) ?? false;
  };
  const isKnown = (expr: Expr): boolean =>
    allExpressions(expr).every((part) =>
      part.kind === 'variable' ? isKnownName(part.name) : part.kind !== 'builtin' && !needsTheRun(part),
    );
  return isKnown;
}
