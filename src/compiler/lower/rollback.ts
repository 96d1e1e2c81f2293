import type { ScalarNode } from '../../files/documents/node.ts';
import type { CommitAction, Program, Step } from '../../program/index.ts';
import { toCount } from '../../values/settings.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import type { ScenarioNode, StepNode } from '../schema/nodes.ts';
import type { Place } from './context.ts';
import { checkNow } from './values.ts';

export const KEPT_RUNS = 10;

export function lowerRollback({ fields: { rollback, hosts } }: StepNode, place: Place): Step['rollback'] {
  if (!rollback || rollback.value === false) return undefined;
  if (rollback.value === true) return true;
  if (rollback.value === 'all' && hosts) return 'all';
  const message =
    rollback.value === 'all'
      ? messages.badValue('`rollback` can be all only on a step with `hosts`', 'write true')
      : messages.badValue(`\`rollback\` cannot be \`${rollback.text}\``, 'write true, false or all');
  return place.lowering.report(message, rollback.span);
}

export function lowerCommit(node: ScalarNode, place: Place): CommitAction | undefined {
  if (node.value === true) return { action: 'commit' };
  const help = 'to commit only sometimes, give the step a `when`';
  return place.lowering.report(messages.badValue('`commit` can only be true', help), node.span);
}

export function lowerHistory({ fields: { history } }: ScenarioNode, place: Place): Program['history'] {
  if (history?.kind !== 'table') return history?.value ? { keep: KEPT_RUNS } : undefined;
  const { keep } = history.fields;
  return { keep: (keep && checkNow(() => toCount(keep.value, 'keep'), keep.span, place)) ?? KEPT_RUNS };
}
