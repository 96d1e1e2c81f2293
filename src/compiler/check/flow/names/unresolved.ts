import { BUILTIN_NAMES } from '../../../../program/expression.ts';
import type { Span } from '../../../../program/index.ts';
import { nearest } from '../../../../values/nearest.ts';
import { append } from '../../../append.ts';
import * as messages from '../../../diagnostics/catalogue/flow.ts';
import { type Barrier, isLocalBuiltin } from '../../../diagnostics/catalogue/flow-wording.ts';
import { ANSIBLE_NAMES } from '../../../diagnostics/catalogue/habits.ts';
import type { Message } from '../../../diagnostics/message.ts';
import { rivals } from '../paths/lanes.ts';
import { type Place, spanKey } from '../place.ts';
import { isVariableKey, recordKey, type Scope, type Write } from './scope.ts';

/** A read of something that is not in scope. */
interface Miss {
  /** A variable's name or a step's record key; absent for a remote action that has no host. */
  key?: string;
  at: Span;
  place: Place;
  /** It has a fallback, such as `??`. */
  guarded: boolean;
}

interface Sighting {
  write: Write;
  scope: Scope;
  place: Place;
}

/** Looking for a near name takes a pass over all names, and nobody reads past this many errors. */
const MOST_SUGGESTIONS = 100;

/** Holds back what is not in scope until the walk ends, when it is known where else each name is set. */
export class Unresolved {
  readonly #misses: Miss[] = [];
  readonly #sightings = new Map<string, Sighting[]>();
  /** A sequence is expanded wherever it is used, and a read in it may work in some of those places only. */
  readonly #resolved = new Set<string>();
  readonly #resolvedOnHost = new Set<string>();
  #suggestions = 0;

  noteWrite(key: string, write: Write, scope: Scope, place: Place): void {
    append(this.#sightings, key, { write, scope, place });
  }

  found(key: string | undefined, at: Span, place: Place): void {
    this.#resolved.add(`${key} ${spanKey(at)}`);
    if (place.host) this.#resolvedOnHost.add(`${key} ${spanKey(at)}`);
  }

  missed(miss: Miss): void {
    this.#misses.push(miss);
  }

  report(): void {
    const warned = new Set<unknown>();
    for (const miss of this.#misses) {
      const { analysis, run } = miss.place;
      if (this.#isExcused(miss)) continue;
      if (run?.entry.name !== undefined && this.#onlyLacksHost(miss)) {
        if (!warned.has(run)) analysis.diagnostics.report(messages.entryNeedsHost(run.entry.name), miss.at);
        warned.add(run);
      } else if (miss.key === undefined) analysis.diagnostics.report(messages.noHost(analysis.fleet.example), miss.at);
      else this.#explain(miss.key, miss);
    }
  }

  #isExcused({ key, at, place, guarded }: Miss): boolean {
    const { options } = place.analysis;
    if (options.incomplete || (key !== undefined && options.refused.has(nameOf(key)))) return true;
    if (guarded && this.#resolved.has(`${key} ${spanKey(at)}`)) return true;
    if (!place.run?.unreached) return false;
    const mayComeWithHost = key === undefined || key === 'host' || key === 'error' || this.#sightings.has(key);
    return place.run.entry.body.action === 'steps' || mayComeWithHost || place.analysis.program.providers.length > 0;
  }

  #onlyLacksHost({ key, at, place }: Miss): boolean {
    if (place.host || !this.#resolvedOnHost.has(`${key} ${spanKey(at)}`)) return false;
    return key === undefined || key === 'host' || !this.#sightings.get(key)?.some(({ place }) => !place.defining);
  }

  #explain(key: string, miss: Miss): void {
    const { at, place } = miss;
    const { diagnostics, usage } = place.analysis;
    const name = nameOf(key);
    const isStep = key === recordKey(name);
    const best = closest(this.#sightings.get(key) ?? [], place);
    if (!best) {
      diagnostics.report(this.#unknown(name, isStep, miss), at);
      return;
    }
    usage.excuse(name);
    const notes = best.at ? [{ message: isStep ? 'the step is here' : 'it gets its value here', at: best.at }] : [];
    if (isStep) diagnostics.report(messages.stepOutOfReach(name, best.barrier), at, notes);
    else diagnostics.report((miss.guarded ? messages.alwaysUnset : messages.outOfScope)(name, best.barrier), at, notes);
  }

  #unknown(name: string, isStep: boolean, { at, place }: Miss): Message {
    const isHole = at.length > name.length;
    if (!isStep && isLocalBuiltin(name)) return messages.unboundBuiltin(name, isHole);
    const keys = this.#suggestions++ < MOST_SUGGESTIONS ? [...this.#sightings.keys()] : [];
    if (isStep) return messages.unknownStep(name, nearest(name, keys.filter((key) => key !== nameOf(key)).map(nameOf)));
    const counterpart = this.#sightings.has(recordKey(name)) ? `steps.${name}` : ANSIBLE_NAMES.get(name);
    if (counterpart && !isHole) return messages.unknownName(name, false, counterpart);
    const visible = (key: string): boolean => place.scope.chain().some(({ slots }) => slots.has(key));
    const names = keys.filter(isVariableKey);
    const near = nearest(name, [...names.filter(visible), ...names, ...BUILTIN_NAMES]);
    if (near) place.analysis.usage.excuse(near);
    return messages.unknownName(name, isHole, near);
  }
}

const nameOf = (key: string): string => key.replace(/^steps\./, '');

const LIKELIEST_FIRST: Barrier[] = ['branch', 'later', 'caller', 'host', 'iteration', 'variables', 'call'];

/** The write that the author most likely meant, and what keeps it from this place. */
function closest(sightings: Sighting[], place: Place): { barrier: Barrier; at?: Span } | undefined {
  const found = sightings.slice(0, 50).map((seen) => ({ barrier: barrierTo(seen, place), at: seen.write.at }));
  return LIKELIEST_FIRST.flatMap((barrier) => found.filter((one) => one.barrier === barrier))[0] ?? found[0];
}

function barrierTo({ write, scope, place: setter }: Sighting, place: Place): Barrier {
  const sees = (from: Scope, other: Scope): boolean => from.chain().some(({ slots }) => slots === other.slots);
  const callerOf = (from: Scope): Scope | undefined => from.chain().find(({ caller }) => caller)?.caller;
  if (sees(place.scope, scope)) return rivals(write.lane, place.lane) ? 'branch' : 'later';
  if (setter.defining) return 'host variable';
  if (!place.run) return 'root';
  for (let caller = callerOf(place.scope); caller; caller = callerOf(caller)) if (sees(caller, scope)) return 'caller';
  if (setter.run !== place.run) return 'entry';
  const { kind } = scope.chain().findLast((outer) => outer.isBoundary && !sees(place.scope, outer)) ?? scope;
  return kind === 'call' || kind === 'host' || kind === 'iteration' ? kind : 'variables';
}
