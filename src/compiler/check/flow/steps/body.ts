import type { Step } from '../../../../program/index.ts';
import { readAll } from '../expressions/read.ts';
import { captureOrigin, type FieldOrigins } from '../names/origins.ts';
import { assign } from '../names/writes.ts';
import type { FlowPlace } from '../state/place.ts';
import type { ValueFacts } from '../state/scope.ts';
import { type SetVariable, walkAction } from './action.ts';
import { walkCall } from './call.ts';
import { asShared, forFirstHost } from './once.ts';
import { walkParallel } from './parallel.ts';
import { walkSteps } from './step.ts';

/** Walks what a step does and captures. Gives its outputs. */
export function walkBody(step: Step, place: FlowPlace): FieldOrigins {
  const { body, capture } = step;
  const outputs: FieldOrigins = Object.create(null);
  const set: SetVariable = (target, facts) => {
    outputs[target.name] = facts.origins;
    assign(target, place.isShared ? asShared(facts, place) : facts, place);
  };
  let returned: ValueFacts | undefined;
  if (body.action === 'steps') Object.assign(outputs, walkSteps(body.steps, place));
  else if (body.action === 'parallel') walkParallel(body, place);
  else if (body.action === 'sequence') returned = walkCall(body, forFirstHost(place));
  else walkAction(body, body.action === 'assert' ? forFirstHost(place) : place, set);

  for (const target of [...(capture ? [capture] : []), ...(step.extract ?? [])]) {
    const fallback = 'default' in target ? target.default : undefined;
    readAll(place, fallback);
    if (returned?.secret) target.secret = true;
    const origins = returned && target === capture && !target.as ? returned.origins : [captureOrigin(target)];
    set(target, { origins, secret: target.secret });
  }
  return outputs;
}
