import { takeField } from '../../../read/build.ts';
import { entriesOf, type Node, type TableNode } from '../../../read/node.ts';
import { copyOf } from '../../../resolve/merge.ts';
import { condition } from '../../go-template/condition.ts';
import { bare, data } from '../../go-template/document.ts';
import { translateScript } from '../../go-template/javascript/index.ts';
import { render } from '../../go-template/render.ts';
import { attempt } from '../../go-template/scope.ts';
import { type Code, constant, logical, MISSING } from '../../go-template/values/code.ts';
import { equals } from '../../go-template/values/convert.ts';
import type { DraftTable } from '../../kit/native.ts';
import { fieldsOf, type Place, scopeOf } from '../place.ts';
import type { Body, Step } from './body.ts';
import { uncertainly } from './records.ts';
import { branch } from './step.ts';

type Arm = [test: Code, at: Node, steps: DraftTable[]];

export function without(table: TableNode, keys: string[]): TableNode {
  const rest = copyOf(table);
  for (const key of keys) takeField(rest, key);
  return rest;
}

/** A branch that is only `then` or `steps` is those steps. */
function armSteps(node: Node | undefined, place: Place): DraftTable[] {
  const [only, other] = node?.kind === 'table' ? entriesOf(node) : [];
  return uncertainly(place, () => branch(only && !other && /^(then|steps)$/.test(only.key) ? only.node : node, place));
}

const chain = (arms: Arm[], last: DraftTable[]): DraftTable[] =>
  arms.reduceRight(
    (rest, [test, { span }, steps]) => [{ when: bare(test, span), steps, else: rest.length > 0 ? rest : undefined }],
    last,
  );

/** `elif` and `else`, as the steps of our `else`. */
export function alternatives({ fields, place, at }: Step): DraftTable[] {
  if (!fields.get('if') && (fields.get('elif') ?? fields.get('else')))
    place.translation.error('`elif` and `else` need an `if`', 'add `if` to this step', at);
  const arms = fields.items('elif').flatMap((node): Arm[] => {
    const test = node.kind === 'table' ? node.fields.if : undefined;
    if (node.kind !== 'table' || test?.kind !== 'scalar')
      return place.translation.error('each `elif` needs an `if`', 'add `if`, or make it the `else`', node.span) ?? [];
    return [[condition(test, scopeOf(place)), test, armSteps(without(node, ['if']), place)]];
  });
  return chain(arms, armSteps(fields.get('else'), place));
}

/** A template, or else JavaScript if it starts with one of the names in scope. */
export function valueOrExpression(node: Node, place: Place): Code {
  const scope = scopeOf(place);
  if (node.kind !== 'scalar' || !/^\s*(vars|steps|env|loop)\.[^{]*$/.test(node.text)) return data(node, scope);
  return attempt(scope, node.span, () => translateScript(node, render(node, scope), scope)) ?? MISSING;
}

const MATCH_KEYS = ['when', 'value', 'values', 'case', 'match'];

/** The first case that matches runs. */
export function switchBody({ fields, place, at }: Step): Body {
  const written = fields.get('switch');
  const table =
    written?.kind === 'table' ? fieldsOf(written, '`switch`', ['value', 'cases', 'default'], place) : undefined;
  const subject = table ? table.required('value') : written;
  const value = subject ? valueOrExpression(subject, place) : MISSING;
  const cases = (table ?? fields).get('cases');
  let fallback = (table ?? fields).get('default');
  const arm = (wanted: Code, node: Node, steps: Node): Arm => [
    logical(
      '||',
      (wanted.items ?? [wanted]).map((each) => equals(value, each)),
    ),
    node,
    armSteps(steps, place),
  ];
  if (!cases || cases.kind === 'scalar')
    place.translation.error('`switch` needs `cases`', 'list them, each with `when` and `then`', at);
  const arms = (cases?.kind === 'list' ? cases.items : []).flatMap((node): Arm[] => {
    const match = node.kind === 'table' ? MATCH_KEYS.map((key) => node.fields[key]).find(Boolean) : undefined;
    if (node.kind === 'table' && match) return [arm(data(match, scopeOf(place)), match, without(node, MATCH_KEYS))];
    const preset = node.kind === 'table' ? node.fields.default : undefined;
    if (node.kind === 'table' && preset) fallback = node.keys.size > 1 ? without(node, ['default']) : preset;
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
  return { draft: { steps: chain(arms, armSteps(fallback, place)) } };
}
