import type { HostFanOut, Step } from '../../../program/index.ts';
import { toCount, toShare } from '../../../values/settings.ts';
import type { Value } from '../../../values/value.ts';
import { type Frame, withPrefix } from '../frame.ts';
import { optionIn } from '../frame-values.ts';
import type { RunHost } from '../host.ts';
import { noteTurn } from '../host-status.ts';
import type { Outcome } from '../outcome.ts';
import { stepKey } from '../position.ts';
import { callsForRollback } from '../records.ts';
import { hostsFor } from '../selection.ts';
import { runPool } from './pool.ts';
import { type Repetition, runRepeated } from './repeated.ts';

const DEFAULT_HOSTS_AT_ONCE = 32;

export function runOnHosts(
  step: Step,
  fanOut: HostFanOut,
  outer: Frame,
  runHere: (frame: Frame) => Promise<Outcome>,
): Promise<Outcome> {
  return runRepeated(step, outer, async (frame) => {
    const { performer } = frame.run;
    if (frame.run.facts) await frame.run.facts.gatherFor(fanOut, frame);
    const hosts = hostsFor(fanOut, frame);
    const ofHosts = (least: number) => (value: Value, what: string) => toShare(value, what, hosts.length, least);
    const batch = optionIn(frame, fanOut.batch, ofHosts(1), 'batch') ?? hosts.length;
    const tolerated = optionIn(frame, fanOut.maxFailures, ofHosts(0), 'max_failures') ?? 0;
    const atOnce = optionIn(frame, fanOut.maxParallel, toCount, 'max_parallel') ?? DEFAULT_HOSTS_AT_ONCE;
    for (const host of hosts) host.status ??= 'untouched';

    const repetitions = hosts.map((host): Repetition & { host: RunHost } => ({ host, identity: { host: host.name } }));
    let failures = 0;
    let hasExited = false;
    const goesOn = performer.goesOnAfterFailure || frame.replayed;
    const shouldStop = (): boolean => (failures > tolerated && !goesOn) || hasExited || frame.signal.aborted;
    for (let start = 0; start < repetitions.length && !shouldStop(); start += batch) {
      await runPool(
        repetitions.slice(start, start + batch),
        Math.min(atOnce, performer.mostAtOnce),
        shouldStop,
        async (each) => {
          each.outcome = await runHere(frameOn(each.host, frame));
          noteTurn(each.host, step, each.outcome, performer);
          if (each.host.missedStep === step.id) each.host.missedStep = undefined;
          if (each.outcome.faults.length > 0) failures++;
          hasExited ||= each.outcome.exit !== undefined;
        },
      );
    }
    for (const { host, outcome } of repetitions) if (!outcome) host.missedStep ??= step.id;
    if (step.rollback === 'all') await rollBackFleet(step, repetitions, frame);
    return repetitions;
  });
}

/** The hosts that failed have been rolled back already. */
async function rollBackFleet(step: Step, repetitions: (Repetition & { host: RunHost })[], frame: Frame): Promise<void> {
  const isWhole = repetitions.every(({ outcome }) => (outcome ? !callsForRollback(outcome) : !frame.signal.aborted));
  if (isWhole) return;
  for (const { host, outcome } of [...repetitions].reverse()) {
    const here = frameOn(host, frame);
    const isReversed = outcome && (await frame.run.records?.rollBack(stepKey(step, here), here));
    if (isReversed !== undefined && host.status === 'done') host.status = isReversed ? 'rolled-back' : 'failed';
  }
}

function frameOn(host: RunHost, frame: Frame): Frame {
  return {
    ...frame,
    host,
    scope: frame.scope.withHostVariables(host.variables).onHost(host.name),
    env: frame.env.enclosed(),
    keySuffix: `${frame.keySuffix}@${host.name}`,
    prefix: withPrefix(frame, host.name),
  };
}
