import type { Binding, Parallel, Span, Step } from '../../../../program/index.ts';
import { readAll } from '../expressions/read.ts';
import { assign, readBinding } from '../names/bind.ts';
import { captureOrigin, type Fields } from '../names/origins.ts';
import type { Content } from '../names/scope.ts';
import { lanesOf } from '../paths/lanes.ts';
import type { Place } from '../place.ts';
import { walkAction } from './action.ts';
import { walkCall } from './call.ts';
import { foresee } from './foresee.ts';
import { walkSteps } from './step.ts';

export type Setter = (target: { name: string; at?: Span }, content: Content) => void;

/** Walks what a step does and captures. Gives its outputs. */
export function walkBody(step: Step, place: Place): Fields {
  const { body, capture } = step;
  const outputs: Fields = Object.create(null);
  const set: Setter = (target, content) => {
    outputs[target.name] = content.origins;
    assign(target, content, place);
  };
  let returned: Content | undefined;
  if (body.action === 'steps') Object.assign(outputs, walkSteps(body.steps, place));
  else if (body.action === 'parallel') walkParallel(body, place);
  else if (body.action === 'sequence') returned = walkCall(body, place);
  else walkAction(body, place, set);

  for (const target of [...(capture ? [capture] : []), ...(step.extract ?? [])]) {
    const fallback = 'default' in target ? target.default : undefined;
    readAll(place, fallback);
    if (returned?.secret) target.secret = true;
    const origins = returned && target === capture && !target.as ? returned.origins : [captureOrigin(target)];
    set(target, { origins, secret: target.secret });
  }
  return outputs;
}

/** Checks an `env` table, and gives the place of what runs under it. */
export function withEnv(env: Binding[] | undefined, outer: Place): Place {
  if (!env?.length) return outer;
  const place = { ...outer, env: [env, ...outer.env] };
  for (const binding of env) readBinding(binding, place);
  return place;
}

function walkParallel({ steps, maxParallel }: Parallel, place: Place): void {
  readAll(place, maxParallel);
  const lanes = lanesOf(steps, place.lane);
  for (const lane of lanes) foresee(lane.step, { ...place, lane }, 'branch');
  for (const lane of lanes) walkSteps([lane.step], { ...place, lane });
}
