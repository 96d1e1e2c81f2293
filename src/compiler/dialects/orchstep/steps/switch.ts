import { entriesOf, type Node } from '../../../../files/documents/node.ts';
import { valueIn } from '../../go-template/document.ts';
import { logical } from '../../go-template/values/combine.ts';
import { equals } from '../../go-template/values/compare.ts';
import { constant, type GoValue, MISSING } from '../../go-template/values/value.ts';
import { fieldsOf } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { valueOrExpression } from '../context/values.ts';
import { armSteps, type ConditionalBranch, ifElseChain, withoutKeys } from './branches.ts';

const MATCH_KEYS = ['when', 'value', 'values', 'case', 'match'];

/** The first case that matches runs. */
export function switchBody({ fields, place, at }: WorkflowStep): WorkflowStepBody {
  const written = fields.get('switch');
  const table =
    written?.kind === 'table' ? fieldsOf(written, '`switch`', ['value', 'cases', 'default'], place) : undefined;
  const subject = table ? table.required('value') : written;
  const value = subject ? valueOrExpression(subject, place) : MISSING;
  const cases = (table ?? fields).get('cases');
  let fallback = (table ?? fields).get('default');
  const arm = (wanted: GoValue, node: Node, steps: Node): ConditionalBranch => [
    logical(
      '||',
      (wanted.items ?? [wanted]).map((each) => equals(value, each)),
    ),
    node,
    armSteps(steps, place),
  ];
  if (!cases || cases.kind === 'scalar')
    place.translation.error('`switch` needs `cases`', 'list them, each with `when` and `then`', at);
  const arms = (cases?.kind === 'list' ? cases.items : []).flatMap((node): ConditionalBranch[] => {
    const match = node.kind === 'table' ? MATCH_KEYS.map((key) => node.fields[key]).find(Boolean) : undefined;
    if (node.kind === 'table' && match)
      return [arm(valueIn(match, scopeOf(place)), match, withoutKeys(node, MATCH_KEYS))];
    const preset = node.kind === 'table' ? node.fields.default : undefined;
    if (node.kind === 'table' && preset) fallback = node.keys.size > 1 ? withoutKeys(node, ['default']) : preset;
    else
      place.translation.error(
        'each case needs `when`',
        'give the value that it matches, or a list of values',
        node.span,
      );
    return [];
  });
  for (const { key, node } of cases?.kind === 'table' ? entriesOf(cases) : [])
    if (key === 'default') fallback = node;
    else arms.push(arm(constant(key), node, node));
  return { draft: { steps: ifElseChain(arms, armSteps(fallback, place)) } };
}
