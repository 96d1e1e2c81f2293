// What a variable's name means where it is written. In an imported file, each name that the file declares at its top
// is qualified wherever it is read or set, so the usual rules of scope hold and never mix it up with the scenario's.

import { BUILTIN_NAMES } from '../../program/expression.ts';
import type { Expr, Program, Span } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { setsVariableOfImporter, variableOfImporter } from '../diagnostics/catalogue/imports.ts';
import { variablesRead } from '../program-queries.ts';
import { isShadowed, type Lowering, type Place } from './context.ts';

const fileOf = (at: Span, place: Place): string => (place.templateNamedAt ?? at).file;

/** The variable's name in the Program. */
export function nameAt(written: string, at: Span, place: Place): string {
  const { namespaces, fileNames } = place.lowering;
  const qualified = canonicalName(namespaces.qualify(written, 'variables', fileOf(at, place)).name);
  return fileNames.has(qualified) ? qualified : canonicalName(written);
}

/** In an imported file, this name would reach a variable at the top of another file. */
export function isOutOfSight(written: string, at: Span, place: Place): boolean {
  const { namespaces, fileNames } = place.lowering;
  const name = canonicalName(written);
  // That of the scenario is empty. Messages name an imported variable with it, so it may be written so too.
  const ownPrefix = canonicalName(namespaces.qualify('', 'variables', fileOf(at, place)).name);
  const isOwn = name.startsWith(ownPrefix) || nameAt(written, at, place) !== name;
  return !isOwn && fileNames.has(name) && !isShadowed(name, place);
}

export function isDeclared(written: string, at: Span, place: Place): boolean {
  const name = nameAt(written, at, place);
  return (place.lowering.fileNames.has(name) || isShadowed(name, place)) && !isOutOfSight(written, at, place);
}

export function readOf(written: string, at: Span, place: Place): Expr {
  if (isOutOfSight(written, at, place)) {
    const builtin = BUILTIN_NAMES.find((name) => name === written);
    if (builtin) return { kind: 'builtin', name: builtin, at };
    place.lowering.report(variableOfImporter(written), at);
  }
  return { kind: 'variable', name: nameAt(written, at, place), at };
}

/** Notes that a step sets this variable. What a table sequence sets ends with it, but a task or a list sets its caller's. */
export function noteAssigned(written: string, at: Span, place: Place): void {
  const { lowering, callers, variables } = place;
  const owner = callers.findLast((caller) => caller.is === 'sequence' && caller.node?.kind === 'table');
  if (isOutOfSight(written, at, place) && !(owner && lowering.isImported(owner.at)))
    lowering.report(setsVariableOfImporter(written), at);
  variables.assign(nameAt(written, at, place));
}

/** Takes out the imported variables and inputs that nothing reads, so that no run asks for those of an unused sequence. */
export function dropUnreadImports(program: Program, otherReaders: object, lowering: Lowering): void {
  const unread = new Map(
    [...program.inputs, ...program.variables].flatMap((declared) =>
      declared.at && lowering.isImported(declared.at) ? [[declared.name, declared] as const] : [],
    ),
  );
  if (unread.size === 0) return;
  const kept = (): Pick<Program, 'inputs' | 'variables'> => ({
    inputs: program.inputs.filter(({ name }) => !unread.has(name)),
    variables: program.variables.filter(({ name }) => !unread.has(name)),
  });
  // A set visits what is added on the way.
  const read = new Set(variablesRead([{ ...program, ...kept() }, otherReaders]));
  for (const name of read) {
    for (const further of variablesRead(unread.get(name) ?? {})) read.add(further);
    unread.delete(name);
  }
  Object.assign(program, kept());
}
