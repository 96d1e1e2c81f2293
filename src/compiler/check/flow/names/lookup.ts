import { rivals } from '../paths/lanes.ts';
import { ALWAYS, type Formula, NEVER } from '../paths/logic.ts';
import { edges } from '../paths/paths.ts';
import type { Place } from '../place.ts';
import type { Write } from './scope.ts';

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

/** How many writes of one name a read looks at, so that each takes a bounded time. */
const NEWEST = 32;
const OLDEST = 8;

export function lookUp(key: string, place: Place): Reading {
  const { paths, unknowns } = place.analysis;
  const { logic } = paths;
  const reading: Reading = { sources: [], candidates: [], unset: place.when, version: key };
  for (const scope of place.scope.chain()) {
    const writes = scope.slots.get(key);
    if (!writes || (scope.kind === 'server' && place.host)) continue;
    writes[0]?.onUse?.();
    if (reading.candidates.length > 0 && reading.unset === NEVER) continue;
    reading.version += ` ${unknowns.id(writes)}.${writes.length}`;
    for (const [index, write] of edges(writes, NEWEST, OLDEST).entries()) {
      const races = rivals(write.lane, place.lane) !== undefined;
      if (write.foreseen === 'branch' && !races) continue;
      reading.candidates.push(write);
      const happened = races ? logic.and(write.when, logic.unknown()) : write.when;
      if (races) reading.version += `~${happened}`;
      const when = logic.and(reading.unset, happened);
      if (!paths.possible(when, place.lane)) continue;
      const isPastGap = index >= NEWEST && writes.length > NEWEST + OLDEST;
      reading.sources.push({ write: isPastGap ? maybeReplaced(write) : write, when });
      reading.unset = logic.unless(reading.unset, happened);
      if (!paths.possible(reading.unset, place.lane)) reading.unset = NEVER;
      if (reading.unset === NEVER) break;
    }
  }
  return reading;
}

/** A write that was not looked at may have come after this one, so its value is not to be relied on. */
const maybeReplaced = ({ truth, equals, literal, choices, ...write }: Write): Write => write;

/** The paths on which the reading's source has this property. */
export function where(reading: Reading, place: Place, holds: (write: Write) => Formula): Formula {
  const { logic } = place.analysis.paths;
  return reading.sources.reduce((any, { write, when }) => logic.or(any, logic.and(when, holds(write))), NEVER);
}

export const presenceOf = (reading: Reading, place: Place): Formula =>
  where(reading, place, ({ present }) => present ?? ALWAYS);

/** The writes that give the reading its type. Steps that can never run are typed too. */
export function writesOf({ sources, candidates }: Reading): Write[] {
  const writes = sources.length > 0 ? sources.map(({ write }) => write) : candidates.slice(0, 1);
  const actual = writes.filter(({ foreseen }) => !foreseen);
  return actual.length > 0 ? actual : writes;
}
