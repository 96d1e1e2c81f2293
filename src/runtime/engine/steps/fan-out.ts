import type { HostFanOut, Step } from '../../../program/index.ts';
import { RunError } from '../../../values/errors.ts';
import { toCount, toShare } from '../../../values/settings.ts';
import type { Value } from '../../../values/value.ts';
import type { HostTurn } from '../across.ts';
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
    const { performer, handlers } = frame.run;
    if (frame.run.facts) await frame.run.facts.gatherFor(fanOut, frame);
    const hosts = hostsFor(fanOut, frame);
    const ofHosts = (value: Value, what: string): number => toShare(value, what, hosts.length, 0);
    const sizes = optionIn(frame, fanOut.batch, (value) => toBatchSizes(value, hosts.length), 'batch') ?? [
      hosts.length,
    ];
    const tolerated = optionIn(frame, fanOut.maxFailures, ofHosts, 'max_failures') ?? 0;
    const allowed = optionIn(frame, fanOut.maxParallel, toCount, 'max_parallel') ?? DEFAULT_HOSTS_AT_ONCE;
    const atOnce = Math.min(allowed, performer.mostAtOnce);
    const party = frame.run.across?.gather(step, hosts, frame);
    for (const host of hosts) host.status ??= 'untouched';
    frame.run.options.hostsChosen?.(
      stepKey(step, frame),
      hosts.map(({ name }) => name),
    );

    const repetitions = hosts.map((host): Repetition & HostTurn => ({ host, identity: { host: host.name } }));
    let failures = 0;
    let hasExited = false;
    const goesOn = performer.goesOnAfterFailure || frame.replayed;
    const shouldStop = (): boolean => (failures > tolerated && !goesOn) || hasExited || frame.signal.aborted;
    // A performer that takes one host at a time lists each host's steps together.
    const isInLockstep = fanOut.lockstep && performer.mostAtOnce > 1;
    const runTurn = async (each: HostTurn): Promise<void> => {
      const here = { ...frameOn(each.host, frame), party };
      const end = runHere(here);
      if (!isInLockstep) party?.noteAtWork(each.host, end);
      const outcome = await end;
      // A delegated step has run its handlers itself.
      each.outcome = step.delegate ? outcome : ((await handlers?.runDue(step, 'close', outcome, here)) ?? outcome);
      noteTurn(each.host, step, each.outcome, performer);
      if (each.host.missedStep === step.id) each.host.missedStep = undefined;
      if (each.outcome.faults.length > 0) failures++;
      hasExited ||= each.outcome.exit !== undefined;
    };
    for (const batch of batchesOf(repetitions, sizes)) {
      if (shouldStop()) break;
      await (party && isInLockstep
        ? party.runInLockstep(batch, atOnce, runTurn)
        : runPool(batch, atOnce, shouldStop, runTurn));
    }
    for (const { host, outcome } of repetitions) if (!outcome) host.missedStep ??= step.id;
    const isTakenBack = step.rollback === 'all' && (await rollBackFleet(step, repetitions, frame));
    await party?.rollBackShared(isTakenBack ? [] : repetitions.filter(hasEndedWell).map(({ host }) => host));
    if (isTakenBack) party?.markDelegatesRolledBack();
    return repetitions;
  });
}

function toBatchSizes(value: Value, total: number): number[] {
  if (Array.isArray(value) && value.length === 0) throw new RunError('batch is an empty list');
  return (Array.isArray(value) ? value : [value]).map((size) => toShare(size, 'batch', total, 1));
}

/** The last size repeats. */
function* batchesOf<Item>(items: Item[], sizes: number[]): Generator<Item[]> {
  let size = items.length;
  for (let start = 0, number = 0; start < items.length; start += size) {
    size = sizes[number++] ?? size;
    yield items.slice(start, start + size);
  }
}

const hasEndedWell = ({ outcome }: HostTurn): boolean =>
  outcome !== undefined && outcome.status !== 'skipped' && !callsForRollback(outcome);

/** The hosts that failed have been rolled back already. False if there was no reason to roll back. */
async function rollBackFleet(step: Step, repetitions: HostTurn[], frame: Frame): Promise<boolean> {
  const isWhole = repetitions.every(({ outcome }) => (outcome ? !callsForRollback(outcome) : !frame.signal.aborted));
  if (isWhole) return false;
  for (const { host, outcome } of [...repetitions].reverse()) {
    const here = frameOn(host, frame);
    const isReversed = outcome && (await frame.run.records?.rollBack(stepKey(step, here), here));
    if (isReversed !== undefined && host.status === 'done') host.status = isReversed ? 'rolled-back' : 'failed';
  }
  return true;
}

function frameOn(host: RunHost, frame: Frame): Frame {
  return {
    ...frame,
    host,
    delegate: undefined,
    scope: frame.scope.withHostVariables(host.variables).onHost(host.name),
    env: frame.env.enclosed(),
    keySuffix: `${frame.keySuffix}@${host.name}`,
    prefix: withPrefix(frame, host.name),
  };
}
