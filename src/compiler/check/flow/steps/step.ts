import type { Step } from '../../../../runtime/program/index.ts';
import { readAll, readCondition } from '../expressions/read.ts';
import { enterHosts } from '../hosts/select.ts';
import { declareAll, withVariables } from '../names/bind.ts';
import { type Fields, fanOutFields, TEXT } from '../names/origins.ts';
import { ALWAYS, type Formula } from '../paths/logic.ts';
import { type Place, spanOf } from '../place.ts';
import { walkGuarded } from './handlers.ts';
import { enterLoop } from './loop.ts';
import { startRecord, writeRecord } from './record.ts';

export function walkSteps(steps: Step[] | undefined, place: Place): void {
  for (const step of steps ?? []) walkHosts(step, { ...place, step });
}

function walkHosts(step: Step, place: Place): void {
  if (!step.hosts) {
    walkLoop(step, place);
    return;
  }
  const { selector, ...limits } = step.hosts;
  readAll(place, limits);
  fanOut(step, place, () => ({ ...walkLoop(step, enterHosts(selector, place)), host: [TEXT] }));
}

function walkLoop(step: Step, place: Place): Fields {
  const { loop } = step;
  if (!loop) return walkOnce(step, place, () => {});
  return fanOut(step, place, () => {
    const { inside, item } = enterLoop(loop, place);
    return { ...walkOnce(step, inside, (end) => readAll(end, loop.until)), item };
  });
}

/** Walks the step for one of its hosts or items, and writes the record of them all. */
function fanOut(step: Step, place: Place, walkOne: () => Fields): Fields {
  const finish = startRecord(step, place);
  const fields = fanOutFields(walkOne());
  finish(fields, step.allowFailure ? place.analysis.paths.logic.unknown() : ALWAYS);
  return fields;
}

function walkOnce(step: Step, outer: Place, atEnd: (place: Place) => void): Fields {
  const { paths } = outer.analysis;
  const place = step.variables ? withVariables(outer) : outer;
  declareAll(step.variables ?? [], place, 'step variable');
  let fields: Fields;
  if (step.when) {
    const { holds, inside } = readCondition(step.when, place);
    const at = spanOf(step.when, place);
    const branch = (passes: Formula, cause: 'when' | 'else'): Place => paths.narrow(inside, passes, { cause, at });
    fields = walkGuarded(step, branch(holds, 'when'));
    const otherwise = branch(paths.logic.not(holds), 'else');
    writeRecord(step, 'skipped', fields, otherwise);
    walkSteps(step.else, otherwise);
  } else fields = walkGuarded(step, place);
  atEnd(place);
  return fields;
}
