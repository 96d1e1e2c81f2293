// What the closing table says of a host.

import type { Step } from '../../program/index.ts';
import { runsOnHost } from '../../program/walk.ts';
import type { HostSummary } from '../events.ts';
import type { EarlierRun } from './earlier-run.ts';
import type { RunHost } from './host.ts';
import type { Outcome, StepFault } from './outcome.ts';
import type { Performer } from './performer.ts';

export const isUnreachable = (fault?: StepFault): boolean => fault?.isHostError === true && !fault.isOutcomeUnknown;

/** After a step's attempts on the host, and before `allow_failure` takes its fault away. */
export function noteReach(host: RunHost, { body }: Step, { status, faults: [fault] }: Outcome): void {
  if (runsOnHost(body) && (status === 'ok' || isUnreachable(fault))) host.isOutOfReach = status !== 'ok';
}

/** After the host's turn at a step with `hosts`. */
export function noteTurn(host: RunHost, step: Step, outcome: Outcome, { contactsMachines }: Performer): void {
  const { faults, status, exit } = outcome;
  const [fault] = faults;
  const isTakenUp = status === 'planned' || (status === 'skipped' && step.else !== undefined);
  const hasRun = status === 'ok' || status === 'failed' || (isTakenUp && contactsMachines);
  if (fault || exit) host.status = isUnreachable(fault) && !fault?.step?.delegate ? 'unreachable' : 'failed';
  else if (host.status === 'untouched' && hasRun) host.status = 'done';
}

/** Empty for a host that no step selects. */
export function summaryOf(host: RunHost, earlierRun?: EarlierRun): HostSummary[] {
  const { name, status, missedStep, isOutOfReach, changeCount: changed = 0 } = host;
  if (status === 'done' && isOutOfReach) return [{ name, status: 'unreachable', changed }];
  const isHalfDone = status === 'done' ? missedStep : status === 'untouched' && earlierRun?.hasWorkedOn(name);
  return status ? [{ name, status: isHalfDone ? 'unfinished' : status, changed }] : [];
}
