import { BUILTIN_NAMES } from '../../../../program/expression.ts';
import { isFactName } from '../../../../program/facts.ts';
import type { BuiltinName, Expr, ExprOf } from '../../../../program/index.ts';
import { keyOf } from '../../../../program/walk.ts';
import { factsOutsideSteps, stepsAsAWhole } from '../../../diagnostics/catalogue/flow.ts';
import { isLocalBuiltin } from '../../../diagnostics/catalogue/flow-wording.ts';
import { setOrSpliced, splicedAsText } from '../../../diagnostics/catalogue/templates.ts';
import { noteFound, noteMissed } from '../names/log.ts';
import { lookUp, mayBeLeftOut, presenceOf, type Reading, writesOf } from '../names/lookup.ts';
import { needHost } from '../names/need-host.ts';
import { builtinOrigin, UNTYPED } from '../names/origins.ts';
import { type Formula, NEVER } from '../paths/logic.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { builtinKey } from '../state/scope.ts';
import { keepStreams, noteDependence } from './dependence.ts';
import type { ExpressionFindings, ExpressionUse } from './findings.ts';
import { reportUnset } from './unset.ts';

export function readName(
  expr: ExprOf<'variable' | 'builtin'>,
  use: ExpressionUse,
  place: FlowPlace,
  findings: ExpressionFindings,
): void {
  const { reads, watcher } = place.analysis;
  const { name } = expr;
  watcher?.onRead(name, place);
  const at = spanOf(expr, place);
  const reading = expr.kind === 'variable' ? lookUp(name, place) : undefined;
  const isDeclared =
    reading?.sources.some(({ write }) => !write.assumedFor) || (reading?.candidates[0] && place.when === NEVER);
  const builtin = isDeclared ? undefined : BUILTIN_NAMES.find((known) => known === name);
  if (builtin && readBuiltin(expr, builtin, use, place, findings)) Object.assign(expr, { kind: 'builtin' });
  else if (reading?.candidates[0]) readVariable(expr, reading, use, place, findings);
  else if (reading && isOnProvidedHost(place)) {
    reads.set(expr, { origins: [UNTYPED], maybeUnset: false });
  } else {
    noteMissed({ key: name, at, place, guarded: use.need === 'nothing' });
    findings.presence.set(expr, NEVER);
    return;
  }
  noteFound(name, at, place);
}

function readVariable(
  expr: Expr & { name: string },
  reading: Reading,
  use: ExpressionUse,
  place: FlowPlace,
  findings: ExpressionFindings,
): void {
  const { paths, reads } = place.analysis;
  const { logic } = paths;
  const writes = writesOf(reading);
  const present = presenceOf(reading, place);
  findings.readings.set(expr, reading);
  findings.presence.set(expr, present);
  if (writes.some(({ secret }) => secret)) expr.secret = true;
  warnIfUnspliced(expr, reading, place);
  place.analysis.hiddenWrites.noteRead(expr.name, spanOf(expr, place), place.scope, writes);
  noteDependence(expr.name, reading, use.need === 'nothing', place, findings);

  const missing = mayBeLeftOut(reading) ? logic.unless(place.when, present) : reading.unset;
  const refused = logic.unless(use.need === 'value' ? missing : reading.unset, trustedPaths(reading, place));
  if (use.need !== 'nothing' && paths.isPossible(refused, place.branch)) {
    reportUnset(expr.name, spanOf(expr, place), reading, refused, place);
    return;
  }
  const origins = [...new Set(writes.flatMap((write) => write.origins))];
  const mayBeUnset = use.need === 'nothing' || (use.need === 'comparison' && mayBeLeftOut(reading));
  reads.set(expr, { origins, maybeUnset: mayBeUnset && paths.isPossible(missing, place.branch) });
}

/** A defined variable is not spliced as code where a step or a host may replace it, so its `-a -v` is one word there. */
function warnIfUnspliced(expr: Expr & { name: string }, { sources, candidates }: Reading, place: FlowPlace): void {
  const { options, root, diagnostics } = place.analysis;
  const written = options.unspliced.get(expr);
  if (written === undefined || !sources.some(({ write }) => root.writes.get(expr.name)?.includes(write))) return;
  const message = candidates.some(({ isHostVariable }) => isHostVariable) ? splicedAsText : setOrSpliced;
  diagnostics.report(message(written), spanOf(expr, place));
}

/** A provider's hosts may bring variables of any name. */
function isOnProvidedHost({ host, when, analysis: { paths } }: FlowPlace): boolean {
  if (!host || paths.logic.and(when, host.fromProvider) === NEVER) return false;
  return host.isComputed || paths.logic.unless(when, host.fromProvider) === NEVER;
}

/** The paths on which the host is known only in the run, so that it is trusted to have a variable that hosts have. */
function trustedPaths({ candidates }: Reading, { host, when }: FlowPlace): Formula {
  if (!host || !candidates.some(({ isHostVariable }) => isHostVariable)) return NEVER;
  return host.isComputed ? when : host.fromProvider;
}

function readBuiltin(
  expr: Expr & { name: string },
  name: BuiltinName,
  use: ExpressionUse,
  place: FlowPlace,
  findings: ExpressionFindings,
): boolean {
  const { reads, program, diagnostics } = place.analysis;
  if (name === 'host') {
    if (!place.host && !place.isInHostDefinition && !program.server) return false;
  } else if (name === 'facts') {
    // A provider's host may bring a variable of this name.
    if (isOnProvidedHost(place) && !isFactName(keyOf(use.by?.expr))) return false;
    if (place.run && !place.isInInputs) needHost(place, spanOf(expr, place));
    else diagnostics.report(factsOutsideSteps(), spanOf(expr, place));
  } else if (name === 'steps') {
    if (!place.run) return false;
    place.analysis.hiddenWrites.noteReadOfSteps();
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
