import type { HostFanOut, Step } from '../../program/index.ts';
import { toCount, toShare } from '../../values/settings.ts';
import type { Value } from '../../values/value.ts';
import { type Frame, withPrefix } from './frame.ts';
import { optionIn } from './frame-values.ts';
import type { Host } from './inventory.ts';
import type { Outcome } from './outcome.ts';
import { runPool } from './pool.ts';
import { hostsFor } from './selection.ts';
import { runSpread, type Share } from './spread.ts';

const DEFAULT_HOSTS_AT_ONCE = 32;

export function runOnHosts(
  step: Step,
  fanOut: HostFanOut,
  outer: Frame,
  runHere: (frame: Frame) => Promise<Outcome>,
): Promise<Outcome> {
  return runSpread(step, outer, async (frame) => {
    const hosts = hostsFor(fanOut, frame);
    const share = (least: number) => (value: Value, what: string) => toShare(value, what, hosts.length, least);
    const batch = optionIn(frame, fanOut.batch, share(1), 'batch') ?? hosts.length;
    const tolerated = optionIn(frame, fanOut.maxFailures, share(0), 'max_failures') ?? 0;
    const atOnce = optionIn(frame, fanOut.maxParallel, toCount, 'max_parallel') ?? DEFAULT_HOSTS_AT_ONCE;
    for (const host of hosts) host.status ??= 'untouched';

    const shares = hosts.map((host): Share & { host: Host } => ({ host, identity: { host: host.name } }));
    let failures = 0;
    let hasExited = false;
    const { dryRun } = frame.run.options;
    const goesOn = dryRun || frame.past;
    const shouldStop = (): boolean => (failures > tolerated && !goesOn) || hasExited || frame.signal.aborted;
    for (let start = 0; start < shares.length && !shouldStop(); start += batch) {
      await runPool(shares.slice(start, start + batch), dryRun ? 1 : atOnce, shouldStop, async (each) => {
        each.outcome = await runHere(frameOn(each.host, frame));
        noteStatus(each.host, each.outcome);
        if (each.host.missedStep === step.id) each.host.missedStep = undefined;
        if (each.outcome.faults.length > 0) failures++;
        hasExited ||= each.outcome.exit !== undefined;
      });
    }
    for (const { host, outcome } of shares) if (!outcome) host.missedStep ??= step.id;
    return shares;
  });
}

function frameOn(host: Host, frame: Frame): Frame {
  return {
    ...frame,
    host,
    scope: frame.scope.withHostVariables(host.variables).onHost(host.name),
    env: frame.env.enclosed(),
    trail: `${frame.trail}@${host.name}`,
    prefix: withPrefix(frame, host.name),
  };
}

function noteStatus(host: Host, { faults, status }: Outcome): void {
  const [fault] = faults;
  if (fault) host.status = fault.isHostError && !fault.isOutcomeUnknown ? 'unreachable' : 'failed';
  else if (host.status === 'untouched' && status !== 'skipped' && status !== 'planned') host.status = 'done';
}
