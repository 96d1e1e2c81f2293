// The page of what a run has found or done on each host.

import type { HostSummary } from '../../../runtime/events.ts';
import { errorsBesideReversals, findingsOf } from '../../model/findings/findings.ts';
import { runsSteps } from '../../model/launch/run-kind.ts';
import { causesOf, type RunCause } from '../../model/run/causes.ts';
import type { DisplayedRun } from '../launched.ts';
import { placeOf } from '../result.ts';
import { changeLines } from './changes.ts';
import { type FindingLine, ledBy, lineOf, section } from './line.ts';
import { preflightLines } from './preflight.ts';
import { historyLines, reversalLines } from './records.ts';

/** For a run that has ended. Empty if its steps tell all. */
export function findingLines({ kind, controller, preview }: DisplayedRun): FindingLine[] {
  const { report } = controller.recorder;
  const { lines } = controller.log;
  const { preflight, changes, reversals, history, recap } = findingsOf(kind, report, controller.found);
  const isCheck = kind === 'check';
  const hasChanges = changes.some(({ steps }) => steps.length > 0);
  const undone = preview?.undoTarget ? `An undo would reverse the run of ${preview.undoTarget.time}` : 'Undo';
  const warnings = runsSteps(kind) || kind === 'dry-run' ? [] : (report.warnings ?? []);
  const errors = errorsBesideReversals(report, controller.found);
  const table = section('Preflight', preflight ? preflightLines(preflight) : []);
  const isAboutPreflight = kind === 'preflight' || report.status === 'refused';
  return [
    ...(isAboutPreflight ? table : []),
    ...section('Errors', causesOf(errors, lines).flatMap(causeLines)),
    ...section(
      'Warnings',
      warnings.map(({ host, message }) => ledBy(2, '!', 'doubt', host ? `${host}: ${message}` : message)),
    ),
    ...section(runsSteps(kind) ? 'Rollback' : undone, reversalLines(reversals, report.check === true)),
    ...section(
      isCheck ? 'What would change' : reversals.length > 0 ? 'What changed before that' : 'What changed',
      isCheck || hasChanges ? changeLines(changes, isCheck) : [],
    ),
    ...section('History', historyLines(history ?? [])),
    ...section('Hosts', (recap ?? []).map(recapLine)),
    ...(isAboutPreflight ? [] : table),
  ];
}

const causeLines = (cause: RunCause): FindingLine[] => [
  ledBy(2, '✗', cause.isCancel ? 'doubt' : 'bad', `${placeOf(cause)}${cause.message}`),
  ...cause.lastLines.map(({ text }) => ({ ...ledBy(4, '│', 'faint', text), isVerbatim: true })),
  ...(cause.help ? [lineOf(4, `help: ${cause.help}`)] : []),
];

function recapLine({ name, status, counts }: HostSummary): FindingLine {
  const tally = Object.entries(counts ?? {}).flatMap(([how, count]) => (count > 0 ? `${count} ${how}` : []));
  return lineOf(2, `${name}: ${[status, ...tally].join(', ')}`, status === 'done' ? undefined : 'doubt');
}
