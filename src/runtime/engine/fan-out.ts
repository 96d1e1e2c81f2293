import { RunError } from '../errors.ts';
import type { HostFanOut, Step } from '../program/index.ts';
import { splitSelector } from '../program/selector.ts';
import { UnknownValue } from '../values/context.ts';
import { toCount, toShare } from '../values/settings.ts';
import { toText } from '../values/text.ts';
import type { Value } from '../values/value.ts';
import { type Frame, withPrefix } from './frame.ts';
import { knownValueIn, optionIn } from './frame-values.ts';
import type { Host } from './inventory.ts';
import type { Outcome } from './outcome.ts';
import { runPool } from './pool.ts';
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
        if (each.outcome.faults.length > 0) failures++;
        hasExited ||= each.outcome.exit !== undefined;
      });
    }
    return shares;
  });
}

/** The hosts that a step selects, less those that `--limit` leaves out. */
export function hostsFor({ selector }: HostFanOut, frame: Frame): Host[] {
  const { inventory, options, program } = frame.run;
  const value = knownValueIn(frame, selector);
  if (value instanceof UnknownValue) return [inventory.unknownHost(`<unknown: ${value.variable}>`)];
  const patterns = [value].flat().flatMap((pattern) => splitSelector(toText(pattern, 'hosts')));
  // A dry run checks out nothing, so what a provider would give is unknown.
  const awaitsProvider = options.dryRun && program.providers.length > 0;
  const { hosts, unmatched } = awaitsProvider
    ? inventory.match(patterns)
    : { hosts: inventory.select(patterns), unmatched: [] };
  const unknown = unmatched.map((pattern) => inventory.unknownHost(`<unknown: ${pattern}>`));
  if (hosts.length + unknown.length === 0 && !(Array.isArray(value) && value.length === 0))
    throw new RunError(`the selector "${patterns.join(', ')}" leaves no host`);
  if (!options.limit?.length) return [...hosts, ...unknown];
  const allowed = new Set(inventory.match(options.limit.flatMap(splitSelector)).hosts);
  return [...hosts.filter((host) => allowed.has(host)), ...unknown];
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
