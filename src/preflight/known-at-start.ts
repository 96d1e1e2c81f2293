import type { Entry, Expr, Program, Step } from '../program/index.ts';
import { readsFiles, settledTest } from '../program/settled.ts';
import { siteVariables } from '../program/site.ts';
import { traitsOf } from '../program/traits.ts';
import { allExpressions, inputsOf, isGenerator, stepsIn } from '../program/walk.ts';

const FIXED_BUILTINS = ['host', 'username', 'args', 'hostname', 'os'];

/** Gives a test for whether an expression has, on each host, the same value before the run as at any step. */
export function fixedValueTest(entry: Entry, program: Program): (expr: Expr) => boolean {
  const definitions = definitionsOf(program);
  const fileNames = new Set([...program.inputs, ...program.variables].map(({ name }) => name));
  const changeable = new Set([
    ...stepsIn(entry).flatMap(namesBoundBy),
    ...(entry.body.action === 'sequence' ? entry.body.variables : []).map(({ name }) => name),
    // Inside a sequence that the entry point calls, such a name means the file's variable.
    ...inputsOf(entry).flatMap(({ name }) => (fileNames.has(name) ? name : [])),
  ]);
  const isSettled = settledTest(entry, { program });
  const verdicts = new Map<string, boolean>();

  const isFixedName = (name: string): boolean => {
    if (changeable.has(name)) return false;
    if (!verdicts.has(name)) {
      // A host's variable may read the file's variable of the same name.
      verdicts.set(name, true);
      verdicts.set(name, definitions.get(name)?.every(isFixed) ?? true);
    }
    return verdicts.get(name) === true;
  };
  const isFixedPart = (part: Expr): boolean => {
    if (part.kind === 'variable') return isFixedName(part.name);
    if (part.kind === 'builtin') return FIXED_BUILTINS.includes(part.name);
    if (part.kind !== 'call') return true;
    if (part.name === 'env') return isSettled(part);
    return part.name === 'inventory' ? program.providers.length === 0 : !isGenerator(part);
  };
  const isFixed = (expr: Expr): boolean => !readsFiles(expr) && allExpressions(expr).every(isFixedPart);
  return isFixed;
}

/** The values that are worked out when first read. Reading one early would keep what a file held at that time. */
function definitionsOf(program: Program): Map<string, Expr[]> {
  const defaults = siteVariables(program).flatMap(({ name, default: value }) => (value ? { name, value } : []));
  const declared = [program, program.server, ...program.hosts].flatMap((owner) => owner?.variables ?? []);
  const definitions = new Map<string, Expr[]>();
  for (const { name, value } of [...declared, ...defaults]) {
    if (value.kind === 'literal') continue;
    if (!definitions.has(name)) definitions.set(name, []);
    definitions.get(name)?.push(value);
  }
  return definitions;
}

function namesBoundBy({ body, variables = [], loop, capture, extract = [] }: Step): string[] {
  const inside = body.action === 'sequence' ? [...body.inputs, ...body.variables] : traitsOf(body).setsVariables;
  const ofLoop = [...(loop?.variables ?? []), ...(loop?.over === 'matrix' ? loop.axes : [])];
  const named = [...variables, ...(inside ?? []), ...ofLoop, ...extract, ...(capture ? [capture] : [])];
  return [...named.map(({ name }) => name), ...(loop?.over === 'items' ? loop.as : [])];
}
