import type { Expr, Step } from '../../../../program/index.ts';
import { mayBeNeedless } from '../../../../program/walk.ts';
import { declareAll, withEnv } from '../declarations/bindings.ts';
import { readAll, readCondition } from '../expressions/read.ts';
import { needHostsAround } from '../names/need-host.ts';
import { type FieldOrigins, TEXT } from '../names/origins.ts';
import { withVariables } from '../names/writes.ts';
import type { Formula } from '../paths/logic.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { hostUnderCondition } from './common-conditions.ts';
import { walkWithHandlers } from './handlers.ts';
import { checkDelegate, enterHosts } from './hosts.ts';
import { enterLoop } from './loop.ts';
import { walkNotified } from './notified.ts';
import { walkShared } from './once.ts';
import { startFanOutRecord, writeRecord } from './record.ts';

/**
 * Gives the outputs of them all. A step is walked from the outside in: its `hosts`, its loop, its `when`, its handlers,
 * its retry and then its body, where a block or a call comes back here.
 */
export function walkSteps(steps: Step[] | undefined, place: FlowPlace): FieldOrigins {
  if (steps && place.isShared) return walkShared(place, (inside) => walkSteps(steps, inside));
  const { run } = place;
  const outputs: FieldOrigins = {};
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

function walkHosts(step: Step, place: FlowPlace): FieldOrigins {
  if (!step.hosts) return walkLoop(step, place);
  const { selector, ...limits } = step.hosts;
  readAll(place, limits);
  const finish = startFanOutRecord(step, place);
  const inside = enterHosts(selector, place);
  const fields = walkLoop(step, inside);
  if (!step.delegate) walkNotified(step, ['close'], inside);
  return finish({ ...fields, host: [TEXT] }, inside);
}

function walkLoop(step: Step, place: FlowPlace): FieldOrigins {
  if (!step.loop) return walkOnce(step, place);
  const finish = startFanOutRecord(step, place);
  const { inside, item } = enterLoop(step.loop, place);
  return finish({ ...walkOnce(step, inside), item }, inside);
}

/** Walks a step on one host and in one iteration. Gives the fields of its record. */
function walkOnce(step: Step, outer: FlowPlace): FieldOrigins {
  const place = step.variables ? withVariables(outer) : outer;
  declareAll(step.variables ?? [], place, 'step variable');
  if (step.once) needHostsAround('once', step.at, place);
  if (step.delegate) needHostsAround('delegate', spanOf(step.delegate.selector, place), place);
  const fields = step.when ? walkBranches(step, step.when, place) : walkTaken(step, place);
  if (step.delegate) walkNotified(step, ['close'], { ...place, isShared: step.once });
  return fields;
}

function walkBranches(step: Step, when: Expr, place: FlowPlace): FieldOrigins {
  const { paths } = place.analysis;
  const { holds, inside } = readCondition(when, place);
  const side = (passes: Formula, cause: 'when' | 'else'): FlowPlace => ({
    ...paths.narrow(inside, passes, { cause, at: spanOf(when, place) }),
    host: hostUnderCondition(when, cause === 'when', place),
  });
  const otherwise = side(paths.logic.not(holds), 'else');
  if (step.else) readAll(otherwise, step.cwd, step.delegate);
  const withOwnEnv = step.else ? withEnv(step.env, otherwise) : otherwise;
  const fields = walkTaken(step, side(holds, 'when'));
  writeRecord(step, 'skipped', fields, otherwise);
  walkSteps(step.else, withOwnEnv);
  return fields;
}

function walkTaken(step: Step, outer: FlowPlace): FieldOrigins {
  const { paths } = outer.analysis;
  if (step.delegate) checkDelegate(step.delegate.selector, outer);
  const isNeeded = mayBeNeedless(step) ? paths.logic.unknown() : undefined;
  const side = (passes: Formula): FlowPlace => paths.narrow(outer, passes, { cause: 'needless', at: step.at });
  const place = isNeeded === undefined ? outer : side(isNeeded);
  const fields = walkWithHandlers(step, step.once ? { ...place, isShared: true } : place);
  readAll(place, step.loop?.until);
  if (isNeeded !== undefined) writeRecord(step, 'skipped', fields, side(paths.logic.not(isNeeded)));
  return fields;
}
