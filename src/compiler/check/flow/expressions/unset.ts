import type { Span } from '../../../../program/index.ts';
import * as messages from '../../../diagnostics/catalogue/flow.ts';
import { type Cause, pathNote } from '../../../diagnostics/catalogue/flow-wording.ts';
import { groupLacksVariable } from '../../../diagnostics/catalogue/site.ts';
import type { Note } from '../../../diagnostics/diagnostics.ts';
import type { Reading } from '../names/lookup.ts';
import { concurrentBranches } from '../paths/branches.ts';
import type { Formula } from '../paths/logic.ts';
import type { Fork, Gate } from '../paths/paths.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { builtinKey, type Write } from '../state/scope.ts';

const MOST_WRITES_SHOWN = 3;

/** Reports a variable that has no value on the paths `missing`, and shows one of them. */
export function reportUnset(name: string, at: Span, reading: Reading, missing: Formula, place: FlowPlace): void {
  const { diagnostics, paths, fleet, program } = place.analysis;
  const unset = paths.logic.and(missing, reading.unset);
  if (!paths.isPossible(unset, place.branch)) {
    const optional = reading.sources.find(({ write }) => write.present !== undefined)?.write;
    const notes = optional?.at ? [{ message: 'it is optional and has no default', at: optional.at }] : [];
    diagnostics.report(messages.optionalInput(name), at, notes);
  } else if (reading.version.startsWith(builtinKey('error'))) diagnostics.report(messages.errorAfterSuccess(), at);
  else if (place.host && reading.candidates.every(({ isHostVariable }) => isHostVariable)) {
    const notes = [{ message: 'the hosts are selected here', at: place.host.at }];
    const hosts = fleet.namesOn(unset, place);
    const message = program.site ? groupLacksVariable(name, hosts.join()) : messages.hostLacksVariable(name, hosts);
    diagnostics.report(message, at, notes);
  } else {
    const { notes, cause } = showPath(reading.candidates, unset, 'it is set here', place);
    diagnostics.report(messages.maybeUnset(name, cause), at, notes);
  }
}

export function reportNotRun(
  name: string,
  field: string,
  at: Span,
  writes: Write[],
  missing: Formula,
  place: FlowPlace,
): void {
  const { notes, cause } = showPath(writes, missing, 'the step is here', place);
  place.analysis.diagnostics.report(messages.maybeNotRun(name, field, cause), at, notes);
}

/** Picks one path among `missing`, and gives for each write a note on the fork at which that path avoids it. */
function showPath(all: Write[], missing: Formula, label: string, place: FlowPlace): { notes: Note[]; cause?: Cause } {
  const { paths, fleet } = place.analysis;
  // Inside a second `hosts` step a write is seen twice: for this host, and then for the one around it.
  const isRepeat = (write: Write, index: number): boolean =>
    write.host !== undefined && all.slice(0, index).some(({ origins }) => origins === write.origins);
  const actual = all.filter((write, index) => !write.assumedFor && !write.isHostVariable && !isRepeat(write, index));
  const writes = (actual.length > 0 ? actual : all).slice(0, MOST_WRITES_SHOWN).reverse();
  const notes: Note[] = [];
  let cause: Cause | undefined;
  let path = missing;
  for (const write of writes) {
    const gate = gatesOf(write).find(({ passes }) => paths.isPossible(paths.logic.unless(path, passes), place.branch));
    const fork = raceWith(write, place) ?? gate?.fork;
    if (gate) path = paths.logic.unless(path, gate.passes);
    const at = spanOf(write, place);
    if (fork?.at.line !== at.line || fork.at.file !== at.file || fork.at.column !== at.column)
      notes.push({ message: label, at });
    if (!fork) continue;
    cause ??= fork.cause;
    notes.push({
      message: pathNote(fork.cause, fork.cause === 'hosts' ? fleet.namesOn(path, place) : []),
      at: fork.at,
    });
  }
  return { notes, cause };
}

function gatesOf(write: Write): Gate[] {
  const gates: Gate[] = [];
  for (let gate = write.gate; gate; gate = gate.outer) gates.push(gate);
  // The outermost condition explains most; failing that, the outermost failure, which was the last to be added.
  const conditions = gates.filter(({ fork }) => ['when', 'else', 'hosts'].includes(fork.cause));
  return [...conditions.toReversed(), ...gates];
}

function raceWith(write: Write, place: FlowPlace): Fork | undefined {
  const [, reader] = concurrentBranches(write.branch, place.branch) ?? [];
  return reader && { cause: 'branch', at: reader.step.at };
}
