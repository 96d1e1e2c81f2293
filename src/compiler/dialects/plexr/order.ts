import { inDependencyOrder } from '../../dependency-order.ts';
import { suggestion } from '../kit/names.ts';
import type { PlanStepFields } from './place.ts';
import type { PlexrPlan } from './plan.ts';

export const nameOf = (step: PlanStepFields): string | undefined => step.scalar('name')?.text;

/** File order, except that a step comes after those that it depends on. `earlier` names the steps that have run already. */
export function inRunOrder(steps: PlanStepFields[], earlier: Set<string>, plan: PlexrPlan): PlanStepFields[] {
  const names = [...earlier, ...steps.flatMap((step) => nameOf(step) ?? [])];
  const holds = (step: PlanStepFields, name: string): boolean =>
    nameOf(step) === name ||
    [step.get('steps'), step.get('parallel')].some(
      (list) =>
        list?.kind === 'list' &&
        list.items.some(
          (item) => item.kind === 'table' && item.fields.name?.kind === 'scalar' && item.fields.name.text === name,
        ),
    );
  const needs = new Map(
    steps.map((step) => [
      step,
      step.scalars('depends_on').flatMap(({ text, span }) => {
        const found = steps.filter((other) => holds(other, text));
        if (found.length === 0 && !earlier.has(text))
          plan.error(
            `no step named \`${text}\` can run before this one`,
            suggestion(text, names, 'name a step of the same list, or one that runs before that list'),
            span,
          );
        return found;
      }),
    ]),
  );
  return inDependencyOrder(
    steps,
    (step) => needs.get(step) ?? [],
    (members) =>
      plan.error(
        `these steps depend on each other: ${[...members, members[0]].map(nameOf).join(' -> ')}`,
        'remove one of the dependencies',
        members[0].table.span,
      ),
  );
}
