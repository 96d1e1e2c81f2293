import { textIn } from '../go-template/document.ts';
import type { Fields } from '../kit/fields.ts';
import type { Draft } from '../kit/native.ts';
import type { PlanLocals, PlexrPlan } from './plan.ts';

/** Where a list of steps stands. */
export interface PlanPlace {
  plan: PlexrPlan;
  locals: PlanLocals;
  /** The names of the steps that have run. */
  earlier: Set<string>;
  /** The included files that lead here. */
  files: string[];
}

export const PLAN_KEYS = ['name', 'version', 'description', 'vars', 'env', 'steps'] as const;

export const STEP_KEYS = [
  ...[
    'name',
    'description',
    'tags',
    'command',
    'steps',
    'include',
    'parallel',
    'max_concurrent',
    'depends_on',
    'condition',
  ],
  ...['for_each', 'env', 'timeout', 'retry', 'outputs', 'ignore_failure', 'on_failure', 'on_success', 'always_run'],
] as const;

export type PlanStepFields = Fields<(typeof STEP_KEYS)[number]>;

export const environmentOf = (
  fields: Pick<Fields<'env'>, 'scalarEntries'>,
  { plan, locals }: PlanPlace,
): Map<string, Draft> =>
  new Map(
    fields
      .scalarEntries('env')
      .map(({ key, node }) => [key, node.value === null ? '' : (textIn(node, plan.scope(locals)) ?? '')]),
  );
