import { BUILTIN_NAMES } from '../../../program/expression.ts';
import type { Span } from '../../../program/index.ts';
import type { Message } from '../../../values/message.ts';
import { nearest } from '../../../values/nearest.ts';
import * as messages from '../../diagnostics/catalogue/flow.ts';
import { type Barrier, isLocalBuiltin } from '../../diagnostics/catalogue/flow-wording.ts';
import { ANSIBLE_NAMES } from '../../diagnostics/catalogue/habits.ts';
import { idleOption } from '../../diagnostics/catalogue/steps.ts';
import { readKey } from './names/log.ts';
import { concurrentBranches } from './paths/branches.ts';
import type { FlowAnalysis, FlowPlace, MissedRead, PlacedWrite, WalkedRun } from './state/place.ts';
import { type FlowScope, isVariableKey, recordKey } from './state/scope.ts';

/** Where a name is set, and what keeps that from a read. */
interface BlockedWrite {
  barrier: Barrier;
  at?: Span;
}

/** Looking for a near name takes a pass over all names, and nobody reads past this many errors. */
const MOST_SUGGESTIONS = 100;

/** Reports each read that found no name, and says where that name is set instead, if anywhere. */
export function reportUnresolved({ nameLog, diagnostics, fleet }: FlowAnalysis): void {
  const warnedRuns = new Set<WalkedRun>();
  let unknownCount = 0;
  for (const missed of nameLog.missed) {
    const { key, at, place } = missed;
    const { run } = place;
    if (isExcused(missed)) continue;
    if (run?.entry.name !== undefined && onlyLacksHost(missed)) {
      if (!warnedRuns.has(run)) diagnostics.report(messages.entryNeedsHost(run.entry.name), at);
      warnedRuns.add(run);
    } else if (missed.option)
      diagnostics.report(idleOption(missed.option, '`hosts`, on this step or one around it'), at);
    else if (key === undefined) diagnostics.report(messages.noHost(fleet.example), at);
    else {
      const meant = likeliestWrite(nameLog.writes.get(key) ?? [], place);
      if (meant) reportOutOfReach(key, missed, meant);
      else diagnostics.report(unknownMessage(key, missed, unknownCount++ < MOST_SUGGESTIONS), at);
    }
  }
}

function isExcused({ key, option, at, place, guarded }: MissedRead): boolean {
  const { options, nameLog, program } = place.analysis;
  if (options.incomplete || (key !== undefined && options.refused.has(nameOf(key)))) return true;
  if (guarded && nameLog.found.has(readKey(key, at))) return true;
  if (!place.run?.unreached) return false;
  if (option) return true;
  const mayComeWithHost = key === undefined || key === 'host' || key === 'error' || nameLog.writes.has(key);
  return place.run.entry.body.action === 'steps' || mayComeWithHost || program.providers.length > 0;
}

/** The same read works where its sequence is used under `hosts`. */
function onlyLacksHost({ key, at, place }: MissedRead): boolean {
  const { foundOnHost, writes } = place.analysis.nameLog;
  if (place.host || !foundOnHost.has(readKey(key, at))) return false;
  return key === undefined || key === 'host' || !writes.get(key)?.some((write) => !write.place.isInHostDefinition);
}

function reportOutOfReach(key: string, { at, place, guarded }: MissedRead, meant: BlockedWrite): void {
  const { diagnostics, unusedNames } = place.analysis;
  const name = nameOf(key);
  const isStep = key === recordKey(name);
  unusedNames.excuse(name);
  const notes = meant.at ? [{ message: isStep ? 'the step is here' : 'it gets its value here', at: meant.at }] : [];
  if (isStep) diagnostics.report(messages.stepOutOfReach(name, meant.barrier), at, notes);
  else diagnostics.report((guarded ? messages.alwaysUnset : messages.outOfScope)(name, meant.barrier), at, notes);
}

function unknownMessage(key: string, { at, place }: MissedRead, maySuggest: boolean): Message {
  const { nameLog, unusedNames } = place.analysis;
  const name = nameOf(key);
  const isStep = key === recordKey(name);
  // The span of a hole takes in its braces.
  const isHole = at.length > name.length;
  if (!isStep && isLocalBuiltin(name)) return messages.unboundBuiltin(name, isHole);
  const keys = maySuggest ? [...nameLog.writes.keys()] : [];
  if (isStep)
    return messages.unknownStep(name, nearest(name, keys.filter((each) => each !== nameOf(each)).map(nameOf)));
  const counterpart = nameLog.writes.has(recordKey(name)) ? `steps.${name}` : ANSIBLE_NAMES.get(name);
  if (counterpart && !isHole) return messages.unknownName(name, false, counterpart);
  const isVisible = (each: string): boolean => place.scope.chain().some(({ writes }) => writes.has(each));
  const names = keys.filter(isVariableKey);
  const near = nearest(name, [...names.filter(isVisible), ...names, ...BUILTIN_NAMES]);
  if (near) unusedNames.excuse(near);
  return messages.unknownName(name, isHole, near);
}

const nameOf = (key: string): string => key.replace(/^steps\./, '');

const LIKELIEST_FIRST: Barrier[] = ['branch', 'later', 'caller', 'host', 'iteration', 'variables', 'call'];

/** The write that the author most likely meant. */
function likeliestWrite(writes: PlacedWrite[], place: FlowPlace): BlockedWrite | undefined {
  const found = writes.slice(0, 50).map((seen) => ({ barrier: barrierTo(seen, place), at: seen.write.at }));
  return LIKELIEST_FIRST.flatMap((barrier) => found.filter((one) => one.barrier === barrier))[0] ?? found[0];
}

function barrierTo({ write, scope, place: setter }: PlacedWrite, place: FlowPlace): Barrier {
  const sees = (from: FlowScope, other: FlowScope): boolean =>
    from.chain().some(({ writes }) => writes === other.writes);
  const callerOf = (from: FlowScope): FlowScope | undefined => from.chain().find(({ caller }) => caller)?.caller;
  if (sees(place.scope, scope)) return concurrentBranches(write.branch, place.branch) ? 'branch' : 'later';
  if (setter.isInHostDefinition) return 'host variable';
  if (!place.run) return 'root';
  for (let caller = callerOf(place.scope); caller; caller = callerOf(caller)) if (sees(caller, scope)) return 'caller';
  if (setter.run !== place.run) return 'entry';
  const { kind } = scope.chain().findLast((outer) => outer.isBoundary && !sees(place.scope, outer)) ?? scope;
  return kind === 'call' || kind === 'host' || kind === 'iteration' ? kind : 'variables';
}
