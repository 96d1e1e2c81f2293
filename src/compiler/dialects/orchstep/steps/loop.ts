import { canonicalName } from '../../../../runtime/program/name.ts';
import { tableAt } from '../../../read/build.ts';
import type { Node, ScalarNode } from '../../../read/node.ts';
import { condition } from '../../go-template/condition.ts';
import { bare, draftOf } from '../../go-template/document.ts';
import { type Code, constant, js, logical, MISSING, named, shaped } from '../../go-template/values/code.ts';
import { asList, asNumber } from '../../go-template/values/convert.ts';
import { refuse, type Space, spaceOf, type Term } from '../../go-template/values/term.ts';
import type { Fields } from '../../kit/fields.ts';
import type { DraftTable } from '../../kit/native.ts';
import { sleep } from '../functions/shell.ts';
import { fieldsOf, type Place, scopeOf, withNames } from '../place.ts';
import { recordOf, type Step, sourceOf } from './body.ts';
import { alternatives, valueOrExpression, without } from './branches.ts';
import { collected } from './collected.ts';
import { attemptOptions, handlers, quantity } from './failure.ts';
import { outputValues, resultSpace } from './outputs.ts';
import { type StepRecord, uncertainly } from './records.ts';
import { definedIn, envOf, hasAlternatives, heading, recordedBody, translateStep } from './step.ts';

const KEYS = [
  'items',
  'count',
  'range',
  'as',
  'until',
  'on_error',
  'collect_errors',
  'delay',
  'max_iterations',
  'parallel',
  'max_parallel',
] as const;
type LoopFields = Fields<(typeof KEYS)[number]>;

const numbers = shaped({ kind: 'list', item: { kind: 'number' } });
const plus = (code: Code, more: number): Code =>
  typeof code.constant === 'number' ? constant(code.constant + more) : js.number`${code} + ${constant(more)}`;
const counting = (count: Code): Code => numbers`range(1, ${plus(asNumber(count), 1)})`;

function itemsOf(node: Node, loop: LoopFields | undefined, place: Place): Code {
  const value = (part: Node | undefined): Code | undefined => part && valueOrExpression(part, place);
  const [items, count, range] = loop
    ? [value(loop.get('items')), value(loop.get('count')), value(loop.get('range'))]
    : [value(node)];
  if (count) return counting(count);
  if (items)
    return items.kind === 'number' || /^\d+$/.test(String(items.constant))
      ? counting(items)
      : items.kind === 'table'
        ? items
        : asList(items);
  const [start, end, by] = (range?.items ?? ['start', 'end', 'step'].map((key) => range?.entries?.get(key))).map(
    (each) => each && asNumber(each),
  );
  if (start && end) return numbers`range(${[start, plus(end, /^-/.test(by?.js ?? '') ? -1 : 1), ...(by ? [by] : [])]})`;
  const most = value(loop?.get('max_iterations'));
  return most
    ? counting(most)
    : (place.translation.error(
        'a loop needs `items`, `count` or `range`',
        'a range is [first, last] or [first, last, step]',
        node.span,
      ) ?? MISSING);
}

/** `loop`, and the item under its own name. */
export function loopNames(
  as: string | undefined,
  item: Code,
  index: Code,
  count: Code,
  outer: Place,
): Record<string, Term> {
  const fields: Record<string, () => Term> = {
    item: () => item,
    [as ?? 'item']: () => item,
    index: () => index,
    index1: () => plus(index, 1),
    first: () => js.boolean`${index} === 0`,
    last: () => js.boolean`${index} === ${count} - 1`,
    length: () => count,
  };
  const own = spaceOf('loop', fields);
  const around = outer.names ?? {};
  const loop: Space = {
    ...own,
    get: (key, use) => (!Object.hasOwn(fields, key) && Object.hasOwn(around, key) && around[key]) || own.get(key, use),
  };
  return { [as ?? 'item']: item, loop };
}

export function loopStep(step: Step, outer: Place): DraftTable[] {
  const { fields, place } = step;
  const { translation } = place;
  const test = fields.scalar('if');
  if (test && hasAlternatives(step) && !/\bloop\./.test(test.text)) return gated(step, test, outer);
  const node = fields.get('loop') as Node;
  const loop = node.kind === 'table' ? fieldsOf(node, '`loop`', KEYS, place) : undefined;
  const all = itemsOf(node, loop, place);
  const most = loop?.get('max_iterations');
  const items = most ? shaped(all)`${all}.slice(0, ${asNumber(valueOrExpression(most, place))})` : all;
  const as = loop?.scalar('as')?.text;
  const wanted = translation.freeName(
    as && /^(loop|steps|env|error|result)$/.test(as) ? `each_${as}` : canonicalName(as ?? 'item'),
  );
  const item = named(wanted, items.item ?? { kind: 'any' });
  const ours = translation.builtin('loop');
  Object.assign(
    place,
    withNames(place, loopNames(as, item, js.number`${ours}.index`, js.number`${ours}.count`, outer)),
  );

  const when = test && bare(condition(test, scopeOf(place)), test.span);
  const start = place.records.length;
  const body = uncertainly(place, () => recordedBody(step));
  const otherwise = alternatives(step);
  const attempts = attemptOptions(step, body);
  const { allow_failure, finally: last, ...caught } = handlers(step, attempts, body);
  const mode = loop?.scalar('on_error');
  if (mode && !/^(fail|continue|ignore|warn|break|stop)$/.test(mode.text))
    translation.error(`\`on_error\` of a loop cannot be \`${mode.text}\``, 'write fail, continue or break', mode.span);
  const untilNode = loop?.scalar('until');
  const ends = [
    ...(untilNode
      ? [
          untilOf(
            untilNode,
            step,
            resultSpace(
              body,
              sourceOf(recordOf(step), () => true),
              step,
              place.records.slice(start),
            ),
          ),
        ]
      : []),
    ...(/break|stop/.test(mode?.text ?? '') ? [js.boolean`${recordOf(step)}.status === "failed"`] : []),
  ];
  const delay = loop?.scalar('delay');
  const pause = delay ? [{ when: `!${ours}.last`, ...sleep(delay, place) }] : [];
  const isParallel = loop?.scalar('parallel')?.value;
  const draft: DraftTable = {
    ...heading(step),
    for_each: items.items ? draftOf(items, node.span) : bare(items, node.span),
    as: wanted === 'item' ? undefined : wanted,
    max_parallel: quantity(loop?.scalar('max_parallel'), place) ?? (isParallel === true ? 32 : isParallel || undefined),
    when,
    variables: step.variables,
    env: envOf(tableAt(fields.get('env')), place),
    ...body.draft,
    ...definedIn(attempts),
    else: otherwise.length > 0 ? otherwise : undefined,
    until: ends.length > 0 ? bare(logical('||', ends), (untilNode ?? node).span) : undefined,
    ...caught,
    finally: last || delay ? [...((last as DraftTable[] | undefined) ?? []), ...pause] : undefined,
    allow_failure: allow_failure ?? ((mode ? mode.text !== 'fail' : loop?.flag('collect_errors')) || undefined),
  };
  const inside = place.records.splice(start);
  const { record, gathering } = collected(step, body, { as, item, outer, inside });
  place.records.push(...inside.map(outOfReach), record);
  const total = quantity(fields.scalar('total_timeout'), place);
  return [total ? { steps: [draft], timeout: total } : draft, gathering];
}

/** An `if` that does not mention the loop is tested once, so its `else` runs once. */
function gated(step: Step, test: ScalarNode, outer: Place): DraftTable[] {
  const when = bare(condition(test, scopeOf(step.place)), test.span);
  const steps = uncertainly(outer, () => translateStep(without(step.fields.table, ['if', 'elif', 'else']), outer));
  return [{ when, variables: step.variables, steps, else: alternatives(step) }];
}

/** Tested after an iteration, when that iteration's outputs are those of the step. */
function untilOf(node: ScalarNode, step: Step, result: Space): Code {
  const { place, name } = step;
  const values = outputValues(step, result, place);
  const get: Space['get'] = (key, use) => values.get(key) ?? result.get(key, use);
  const records = [...place.records, { name, outputs: [...values.keys()], get }];
  return condition(node, scopeOf({ ...withNames(place, { result: { name: 'result', get } }), records }));
}

export const outOfReach = ({ name, outputs, isForeign }: StepRecord): StepRecord => ({
  name,
  outputs,
  isForeign,
  get: (_, use) =>
    refuse(
      `reading of \`${name}\` after the loop that it is in`,
      'name the value in the `outputs` of the loop, and read it there',
      use.at,
    ),
});
