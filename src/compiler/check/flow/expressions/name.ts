import { BUILTIN_NAMES } from '../../../../program/expression.ts';
import type { BuiltinName, Expr, ExprOf } from '../../../../program/index.ts';
import { keyOf } from '../../../../program/walk.ts';
import { stepsAsAWhole } from '../../../diagnostics/catalogue/flow.ts';
import { isLocalBuiltin } from '../../../diagnostics/catalogue/flow-wording.ts';
import { setOrSpliced, splicedAsText } from '../../../diagnostics/catalogue/templates.ts';
import { lookUp, mayBeLeftOut, presenceOf, type Reading, writesOf } from '../names/lookup.ts';
import { builtinOrigin, UNTYPED } from '../names/origins.ts';
import { builtinKey } from '../names/scope.ts';
import { type Formula, NEVER } from '../paths/logic.ts';
import { type Place, spanOf } from '../place.ts';
import { keepStreams, noteDependence } from './dependence.ts';
import type { Findings, Use } from './site.ts';
import { reportUnset } from './unset.ts';

export function readName(expr: ExprOf<'variable' | 'builtin'>, use: Use, place: Place, findings: Findings): void {
  const { unresolved, reads } = place.analysis;
  const { name } = expr;
  const at = spanOf(expr, place);
  const reading = expr.kind === 'variable' ? lookUp(name, place) : undefined;
  const isDeclared =
    reading?.sources.some(({ write }) => !write.foreseen) || (reading?.candidates[0] && place.when === NEVER);
  const builtin = isDeclared ? undefined : BUILTIN_NAMES.find((known) => known === name);
  if (builtin && readBuiltin(expr, builtin, use, place, findings)) Object.assign(expr, { kind: 'builtin' });
  else if (reading?.candidates[0]) readVariable(expr, reading, use, place, findings);
  else if (reading && isOnProvidedHost(place)) {
    reads.set(expr, { origins: [UNTYPED], maybeUnset: false });
  } else {
    unresolved.missed({ key: name, at, place, guarded: use.need === 'nothing' });
    findings.presence.set(expr, NEVER);
    return;
  }
  unresolved.found(name, at, place);
}

function readVariable(
  expr: Expr & { name: string },
  reading: Reading,
  use: Use,
  place: Place,
  findings: Findings,
): void {
  const { paths, reads } = place.analysis;
  const { logic } = paths;
  const writes = writesOf(reading);
  const present = presenceOf(reading, place);
  findings.readings.set(expr, reading);
  findings.presence.set(expr, present);
  if (writes.some(({ secret }) => secret)) expr.secret = true;
  warnIfUnspliced(expr, reading, place);
  noteDependence(expr.name, reading, use.need === 'nothing', place, findings);

  const missing = mayBeLeftOut(reading) ? logic.unless(place.when, present) : reading.unset;
  const refused = logic.unless(use.need === 'value' ? missing : reading.unset, trustedPaths(reading, place));
  if (use.need !== 'nothing' && paths.possible(refused, place.lane)) {
    reportUnset(expr.name, spanOf(expr, place), reading, refused, place);
    return;
  }
  const origins = [...new Set(writes.flatMap((write) => write.origins))];
  const mayBeUnset = use.need === 'nothing' || (use.need === 'comparison' && mayBeLeftOut(reading));
  reads.set(expr, { origins, maybeUnset: mayBeUnset && paths.possible(missing, place.lane) });
}

/** Where a name may mean something else too, the defined variable's `-a -v` arrives as one word. */
function warnIfUnspliced(expr: Expr & { name: string }, { sources, candidates }: Reading, place: Place): void {
  const { options, root, diagnostics } = place.analysis;
  const written = options.unspliced.get(expr);
  if (written === undefined || !sources.some(({ write }) => root.slots.get(expr.name)?.includes(write))) return;
  const message = candidates.some(({ ofHosts }) => ofHosts) ? splicedAsText : setOrSpliced;
  diagnostics.report(message(written), spanOf(expr, place));
}

/** A provider's hosts may bring variables of any name. */
function isOnProvidedHost({ host, when, analysis: { paths } }: Place): boolean {
  if (!host || paths.logic.and(when, host.provided) === NEVER) return false;
  return host.computed || paths.logic.unless(when, host.provided) === NEVER;
}

/** Which variables a host has is left to the run when the host is not known before. */
function trustedPaths({ candidates }: Reading, { host, when }: Place): Formula {
  if (!host || !candidates.some(({ ofHosts }) => ofHosts)) return NEVER;
  return host.computed ? when : host.provided;
}

function readBuiltin(
  expr: Expr & { name: string },
  name: BuiltinName,
  use: Use,
  place: Place,
  findings: Findings,
): boolean {
  const { reads, program, diagnostics } = place.analysis;
  if (name === 'host') {
    if (!place.host && !place.defining && !program.server) return false;
  } else if (name === 'steps') {
    if (!place.run) return false;
    if (use.by?.expr.kind !== 'member') diagnostics.report(stepsAsAWhole(), spanOf(expr, place));
    else if (keyOf(use.by.expr) === undefined) place.run.readsAnyStep = true;
  } else if (isLocalBuiltin(name)) {
    const reading = lookUp(builtinKey(name), place);
    const [bound] = reading.candidates;
    if (!bound) return false;
    readVariable(expr, reading, use, place, findings);
    if (bound.step) keepStreams(bound.step, use);
    return true;
  }
  reads.set(expr, { origins: [builtinOrigin(name)], maybeUnset: false });
  return true;
}
