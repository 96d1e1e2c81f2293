import { makeScalar, tableAt } from '../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { textIn } from '../go-template/document.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft } from '../kit/native.ts';
import type { PlanPlace, PlanStepFields } from './place.ts';

/** How many items of a loop run at once when the plan sets no limit. */
const ALL_AT_ONCE = 64;

/** `parallel` is a list of steps, or says how many items of a loop, or of its own `steps`, run at once. */
export function parallelism(fields: PlanStepFields, { plan, locals }: PlanPlace): { limit?: Draft; branches?: Node[] } {
  const node = fields.get('parallel');
  const table =
    node?.kind === 'table'
      ? new Fields(node, '`parallel`', ['max_concurrent', 'steps'], plan.context.diagnostics)
      : undefined;
  const items = node?.kind === 'list' ? node.items : table?.get('steps') && table.items('steps');
  // The manual's matrix gives the limit among the steps.
  const amongSteps = items?.find(
    (item) => item.kind === 'table' && item.keys.size === 1 && item.keys.has('max_concurrent'),
  );
  const written =
    table?.scalar('max_concurrent') ??
    fields.scalar('max_concurrent') ??
    (tableAt(amongSteps)?.fields.max_concurrent as ScalarNode | undefined);
  const limit = written && textIn(written, plan.scope(locals));
  const isOn = node && (node.kind !== 'scalar' || fields.flag('parallel'));
  const [only, other] = items?.filter((item) => item !== amongSteps) ?? [];
  if (only?.kind === 'table' && !other && only.keys.has('for_each') && !only.keys.has('parallel')) {
    const own = written ?? makeScalar(ALL_AT_ONCE, only.span);
    return {
      branches: [
        {
          ...only,
          fields: { max_concurrent: own, ...only.fields },
          keys: new Map([['max_concurrent', own.span], ...only.keys]),
        },
      ],
    };
  }
  if (items) return { limit, branches: items.filter((item) => item !== amongSteps) };
  if (fields.get('for_each')) return { limit: limit ?? (isOn ? ALL_AT_ONCE : undefined) };
  if ((isOn || limit) && !fields.get('steps'))
    plan.error(
      'nothing in this step can run in parallel',
      'give it `for_each`, or list steps under `parallel`',
      (node ?? written ?? fields.table).span,
    );
  return isOn || limit ? { limit, branches: fields.items('steps') } : {};
}
