import { concurrentBranches } from '../paths/branches.ts';
import { ALWAYS, type Formula, NEVER } from '../paths/logic.ts';
import type { FlowPlace } from '../state/place.ts';
import type { CurrentHost, Write } from '../state/scope.ts';

/** What a name holds at one place. */
export interface Reading {
  /** The writes that it may come from, newest first, each with the paths on which it does. */
  sources: { write: Write; when: Formula }[];
  /** Every write that was looked at, whether or not it can reach this place. */
  candidates: Write[];
  /** The paths on which nothing has set it. */
  unset: Formula;
  /** The same for two readings only if they are sure to give the same value. */
  version: string;
}

/** Of a name with more writes than this, a read looks at the newest and the oldest only, to take a bounded time. */
const MOST_WRITES = 64;
const NEWEST = 10;
const OLDEST = 2;

export function lookUp(key: string, place: FlowPlace): Reading {
  const { paths, unknowns } = place.analysis;
  const { logic } = paths;
  const reading: Reading = { sources: [], candidates: [], unset: place.when, version: key };
  // The `hosts` step whose host the scopes belong to, as the search goes outwards.
  let hosts = place.host;
  let isOfOuterHost = false;
  for (const scope of place.scope.chain()) {
    // A host's variables hide those of any host further out.
    const isHidden = isOfOuterHost && (scope.kind === 'host variables' || scope.kind === 'server');
    if (scope.kind === 'host variables') [hosts, isOfOuterHost] = [hosts?.outer, true];
    const writes = scope.writes.get(key);
    if (!writes || isHidden) continue;
    writes[0]?.onUse?.();
    if (reading.candidates.length > 0 && reading.unset === NEVER) continue;
    reading.version += ` ${unknowns.id(writes)}.${writes.length}`;
    const hasGap = writes.length > MOST_WRITES;
    const chosen = hasGap ? [...writes.slice(0, OLDEST), ...writes.slice(-NEWEST)] : writes;
    const seen = scope.kind === 'set on host' ? chosen.map((write) => asSeenFrom(hosts, write, place)) : chosen;
    for (const [index, write] of seen.toReversed().entries()) {
      const races = concurrentBranches(write.branch, place.branch) !== undefined;
      if (write.assumedFor === 'branch' && !races) continue;
      reading.candidates.push(write);
      const happened = races ? logic.and(write.when, logic.unknown()) : write.when;
      if (races) reading.version += `~${happened}`;
      const when = logic.and(reading.unset, happened);
      if (!paths.isPossible(when, place.branch)) continue;

      reading.sources.push({ write: hasGap && index >= NEWEST ? maybeReplaced(write) : write, when });
      reading.unset = logic.unless(reading.unset, happened);
      if (!paths.isPossible(reading.unset, place.branch)) reading.unset = NEVER;
      if (reading.unset === NEVER) break;
    }
  }
  return reading;
}

/** A write that was not looked at may have come after this one, so its value is not to be relied on. */
const maybeReplaced = ({ truth, equals, literal, choices, ...write }: Write): Write => write;

/**
 * A write that a host made under one `hosts` step, as it looks from a `hosts` step at another depth. The two steps'
 * hosts have different unknowns, so the write is sure only for hosts that made it whatever their conditions were.
 */
function asSeenFrom(reader: CurrentHost | undefined, write: Write, place: FlowPlace): Write {
  const { host: writer } = write;
  if (!reader || !writer || writer.depth === reader.depth || write.assumedFor) return write;
  const { paths, fleet, unknowns } = place.analysis;
  const { logic } = paths;
  const key = `set by ${unknowns.id(write)} on ${write.when}`;
  const hostsWhere = (label: string, formula: Formula): Formula =>
    fleet.oneOf(reader.depth, `${key} ${label}`, (member) => fleet.mayBe(member, writer.depth, formula, place.branch));
  // In a step that is still running, another host may not have got that far.
  const mayLack = isInside(reader, writer)
    ? ALWAYS
    : hostsWhere('not', logic.unless(writer.commonConditions, write.when));
  const perhaps = logic.and(hostsWhere('perhaps', write.when), unknowns.answer(`${key} ${reader.depth}`));
  return {
    ...write,
    when: logic.and(writer.commonConditions, logic.or(logic.not(mayLack), perhaps)),
    truth: undefined,
    gate: undefined,
  };
}

const isInside = ({ outer }: CurrentHost, other: CurrentHost): boolean =>
  outer !== undefined && (outer.at === other.at || isInside(outer, other));

/** The paths on which the reading's source has this property. */
export function pathsWhere(reading: Reading, place: FlowPlace, holds: (write: Write) => Formula): Formula {
  const { logic } = place.analysis.paths;
  return reading.sources.reduce((any, { write, when }) => logic.or(any, logic.and(when, holds(write))), NEVER);
}

export const mayBeLeftOut = ({ sources }: Reading): boolean => sources.some(({ write }) => write.present !== undefined);

export const presenceOf = (reading: Reading, place: FlowPlace): Formula =>
  mayBeLeftOut(reading)
    ? pathsWhere(reading, place, ({ present }) => present ?? ALWAYS)
    : place.analysis.paths.logic.not(reading.unset);

/** The writes that give the reading its type. Steps that can never run are typed too. */
export function writesOf({ sources, candidates }: Reading): Write[] {
  const writes = sources.length > 0 ? sources.map(({ write }) => write) : candidates.slice(0, 1);
  const actual = writes.filter(({ assumedFor }) => !assumedFor);
  return actual.length > 0 ? actual : writes;
}
