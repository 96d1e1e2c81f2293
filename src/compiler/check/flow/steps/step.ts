import type { Expr, Step } from '../../../../program/index.ts';
import { readAll, readCondition } from '../expressions/read.ts';
import { enterHosts } from '../hosts/select.ts';
import { hostWhere } from '../hosts/shared.ts';
import { declareAll, withVariables } from '../names/bind.ts';
import { type Fields, TEXT } from '../names/origins.ts';
import type { Formula } from '../paths/logic.ts';
import { type Place, spanOf } from '../place.ts';
import { withEnv } from './body.ts';
import { walkGuarded } from './handlers.ts';
import { enterLoop } from './loop.ts';
import { startFanOutRecord, writeRecord } from './record.ts';

/** Gives the outputs of them all. */
export function walkSteps(steps: Step[] | undefined, place: Place): Fields {
  const { run } = place;
  const outputs: Fields = {};
  for (const step of steps ?? []) {
    const changes = run?.environChanges;
    const [own] = walkHosts(step, { ...place, step }).outputs ?? [];
    for (const [name, origins] of Object.entries(own?.from === 'table' ? own.fields : {}))
      outputs[name] = [...(Object.hasOwn(outputs, name) ? (outputs[name] ?? []) : []), ...origins];
    // What `environ` did inside the step may end with it.
    if (run && run.environChanges !== changes) run.environChanges++;
  }
  return outputs;
}

function walkHosts(step: Step, place: Place): Fields {
  if (!step.hosts) return walkLoop(step, place);
  const { selector, ...limits } = step.hosts;
  readAll(place, limits);
  const finish = startFanOutRecord(step, place);
  const inside = enterHosts(selector, place);
  return finish({ ...walkLoop(step, inside), host: [TEXT] }, inside);
}

function walkLoop(step: Step, place: Place): Fields {
  if (!step.loop) return walkOnce(step, place);
  const finish = startFanOutRecord(step, place);
  const { inside, item } = enterLoop(step.loop, place);
  return finish({ ...walkOnce(step, inside), item }, inside);
}

/** Walks a step on one host and in one iteration. Gives the fields of its record. */
function walkOnce(step: Step, outer: Place): Fields {
  const place = step.variables ? withVariables(outer) : outer;
  declareAll(step.variables ?? [], place, 'step variable');
  return step.when ? walkBranches(step, step.when, place) : walkTaken(step, place);
}

function walkBranches(step: Step, when: Expr, place: Place): Fields {
  const { paths } = place.analysis;
  const { holds, inside } = readCondition(when, place);
  const branch = (passes: Formula, cause: 'when' | 'else'): Place => ({
    ...paths.narrow(inside, passes, { cause, at: spanOf(when, place) }),
    host: hostWhere(when, cause === 'when', place),
  });
  const otherwise = branch(paths.logic.not(holds), 'else');
  if (step.else) readAll(otherwise, step.cwd);
  const withOwnEnv = step.else ? withEnv(step.env, otherwise) : otherwise;
  const fields = walkTaken(step, branch(holds, 'when'));
  writeRecord(step, 'skipped', fields, otherwise);
  walkSteps(step.else, withOwnEnv);
  return fields;
}

function walkTaken(step: Step, place: Place): Fields {
  const fields = walkGuarded(step, place);
  readAll(place, step.loop?.until);
  return fields;
}
