import { parse } from 'node:path';
import type { Translate } from '../dialect.ts';
import { finishedSteps } from '../go-template/tidy.ts';
import { Fields } from '../kit/fields.ts';
import { nativeTable, unlessEmpty } from '../kit/native.ts';
import { hasExecutors } from './executors/recognise.ts';
import { translateExecutorPlan } from './executors/translate.ts';
import { translateSteps } from './lists.ts';
import { environmentOf, PLAN_KEYS } from './place.ts';
import { PlexrPlan } from './plan.ts';

export const translate: Translate = async (document, context) => {
  if (hasExecutors(document)) return translateExecutorPlan(document, context);
  const fields = new Fields(document, 'a Plexr plan', PLAN_KEYS, context.diagnostics);
  const name = fields.scalar('name');
  const plan = new PlexrPlan(context, name?.text ?? parse(context.path).name);
  const place = { plan, locals: {}, earlier: new Set<string>(), files: [context.path] };
  plan.declare(fields.entries('vars'));
  const env = unlessEmpty(environmentOf(fields, place));
  const steps = finishedSteps(await translateSteps(fields.items('steps'), place), document.span);
  plan.refusals.report();
  const variables = unlessEmpty({ required: unlessEmpty(plan.inputs) });
  return nativeTable({ name, description: fields.scalar('description'), variables, env, steps }, document.span);
};
