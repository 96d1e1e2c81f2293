import { resultTraitsOf } from '../../../../operations/traits.ts';
import type { Expr, Step } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { allSteps, isAction, keyOf } from '../../../../program/walk.ts';
import { neverChanged } from '../../../diagnostics/catalogue/flow.ts';
import { noteFound, noteMissed } from '../names/log.ts';
import { lookUp, pathsWhere, type Reading, writesOf } from '../names/lookup.ts';
import { ALWAYS, type Formula, NEVER } from '../paths/logic.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { recordKey, type Write } from '../state/scope.ts';
import { keepStreams, noteDependence } from './dependence.ts';
import type { ExpressionFindings, ExpressionUse } from './findings.ts';
import { reportNotRun } from './unset.ts';

/** A step that fans out is `idle` when all its parts were skipped: it shows as `skipped`, yet has `results`. */
export type RecordStatus = 'ok' | 'failed' | 'skipped' | 'idle';

/** The paths on which the step read has this status. One that has not run is `skipped`. */
export function hasStatus(reading: Reading, status: unknown, place: FlowPlace): Formula {
  const { logic } = place.analysis.paths;
  if (status === 'skipped')
    return logic.not(logic.or(hasStatus(reading, 'ok', place), hasStatus(reading, 'failed', place)));
  return pathsWhere(reading, place, (write) => (statusOf(write) === status ? ALWAYS : NEVER));
}

export const hasRun = (reading: Reading, place: FlowPlace): Formula =>
  pathsWhere(reading, place, (write) => (statusOf(write) === 'skipped' ? NEVER : ALWAYS));

const statusOf = ({ literal }: Write): unknown => literal?.kind === 'literal' && literal.value;

/** An empty block stands for a step that was reported as broken. */
const mayChangeAnything = (step: Step): boolean =>
  [...allSteps([step])].some(
    ({ body, changedWhen, applied }) =>
      changedWhen ?? applied ?? (isAction(body) ? resultTraitsOf(body).reportsChanges : body.steps.length === 0),
  );

/** Checks `steps.NAME`, and that the step has got far enough for the field that is taken from it. */
export function readRecord(
  expr: Expr,
  written: string,
  use: ExpressionUse,
  place: FlowPlace,
  findings: ExpressionFindings,
): void {
  const { reads, paths, diagnostics, options } = place.analysis;
  const key = recordKey(canonicalName(written));
  const reading = lookUp(key, place);
  const field = keyOf(use.by?.expr);
  const output = field === 'outputs' && keyOf(use.by?.use.by?.expr) !== undefined ? use.by?.use.by : undefined;
  const access = output ?? use.by;
  const alwaysThere = field === undefined || field === 'status' || field === 'changed';
  const guarded = alwaysThere || access?.use.need === 'nothing';
  findings.readings.set(expr, reading);
  if (reading.candidates.length === 0) {
    noteMissed({ key, at: spanOf(expr, place), place, guarded });
    return;
  }
  noteFound(key, spanOf(expr, place), place);

  const writes = writesOf(reading);
  const origins = [...new Set(writes.flatMap((write) => write.origins))];
  reads.set(expr, { origins, maybeUnset: false });
  for (const { write } of reading.sources) if (write.step) keepStreams(write.step, use);
  noteDependence(`steps.${written}`, reading, guarded, place, findings);
  if (
    field === 'changed' &&
    !options.incomplete &&
    reading.candidates.every(({ step }) => step && !mayChangeAnything(step))
  )
    diagnostics.report(neverChanged(written), spanOf(expr, place));
  if (alwaysThere || !access) return;

  if (field !== 'exit_code' && writes.some(({ secret }) => secret)) access.expr.secret = true;
  const present = output ? hasStatus(reading, 'ok', place) : hasRun(reading, place);
  findings.presence.set(access.expr, present);
  const exists = origins.some((origin) => origin.from === 'table' && field in origin.fields);
  const missing = paths.logic.unless(place.when, present);
  if (guarded || !exists || !paths.isPossible(missing, place.branch)) return;
  const path = output ? `outputs.${keyOf(output.expr)}` : field;
  const enough = reading.candidates.filter((write) =>
    (output ? ['ok'] : ['ok', 'failed']).includes(String(statusOf(write))),
  );
  const oneEach = [...new Map(enough.map((write) => [write.step, write])).values()];
  reportNotRun(written, path, spanOf(access.expr, place), oneEach, missing, place);
}
