// The walk follows any one host, and a step with `once` may have run for another. Its conditions may then have come out
// otherwise than they would for this host, so nothing that depends on them is known after it.

import { lookUp } from '../names/lookup.ts';
import type { FieldOrigins } from '../names/origins.ts';
import { logWrite, store } from '../names/writes.ts';
import type { FlowPlace } from '../state/place.ts';
import { FlowScope, isVariableKey, type ValueFacts, type Write } from '../state/scope.ts';

/** What is proved at the place that this gives holds for the host that came first, and for no other. */
export function forFirstHost(place: FlowPlace): FlowPlace {
  if (!place.isShared) return place;
  const { paths } = place.analysis;
  return { ...paths.narrow(place, paths.logic.unknown()), isShared: undefined };
}

/** A value that another host has worked out: its type stays, and what ties it to this host's conditions goes. */
export function asShared({ origins, secret, choices, present }: ValueFacts, { analysis }: FlowPlace): ValueFacts {
  return { origins, secret, choices, present: present === undefined ? undefined : analysis.paths.logic.unknown() };
}

/** Walks steps inside a step with `once`. A name is set after them only if it is whichever way they went. */
export function walkShared(place: FlowPlace, walk: (inside: FlowPlace) => FieldOrigins): FieldOrigins {
  const { paths } = place.analysis;
  const inside = { ...forFirstHost(place), scope: new FlowScope('once', place.scope) };
  const outputs = walk(inside);
  const alone = { ...inside, scope: new FlowScope('once', undefined, inside.scope.writes) };
  for (const [key, writes] of inside.scope.writes) {
    const { sources, unset } = lookUp(key, alone);
    const sure = paths.isPossible(unset, place.branch) ? undefined : sources.at(-1)?.write;
    const last = sources.map(({ write }) => write).reverse();
    // Those that are overwritten come first: only a failure in between lets a later step see them.
    for (const write of [...writes.filter((each) => !each.assumedFor && !last.includes(each)), ...last])
      share(key, write, write === sure ? place : perhaps(write, place));
  }
  return outputs;
}

function perhaps({ gate }: Write, place: FlowPlace): FlowPlace {
  const { paths } = place.analysis;
  return paths.narrow(place, paths.logic.unknown(), gate?.fork);
}

function share(key: string, write: Write, place: FlowPlace): void {
  // A record's `literal` is its status.
  const facts = { ...asShared(write, place), literal: isVariableKey(key) ? undefined : write.literal };
  store(key, logWrite(facts, write.at, place, write.step), place);
}
