import { tableAt } from '../../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../../files/documents/node.ts';
import { canonicalName } from '../../../../program/name.ts';
import { condition } from '../../go-template/condition.ts';
import { conditionNode, draftOf } from '../../go-template/document.ts';
import { choice, logical } from '../../go-template/values/combine.ts';
import type { GoNamespace } from '../../go-template/values/term.ts';
import { constant, type GoValue, typed, variableOf } from '../../go-template/values/value.ts';
import { member, unary } from '../../kit/expr.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import { usableName } from '../../kit/reserved.ts';
import { conditionAt } from '../../kit/template.ts';
import { fieldsOf, type WorkflowPlace, withNames } from '../context/place.ts';
import { asUncertain } from '../context/records.ts';
import { scopeOf } from '../context/scope.ts';
import {
  hasAlternatives,
  heading,
  recordOf,
  runReader,
  type WorkflowStep,
  type WorkflowStepBody,
  withoutUndefined,
} from '../context/step.ts';
import type { EarlierStep } from '../context/task.ts';
import { envOf, quantity } from '../context/values.ts';
import { sleep } from '../functions/wait.ts';
import { alternatives, withoutKeys } from './branches.ts';
import { handlers } from './failure.ts';
import { LOOP_KEYS, type LoopFields, loopItems, loopNames } from './loop-items.ts';
import { loopRecord, outOfReach } from './loop-record.ts';
import { hasStatus, outputValues, resultNamespace } from './outputs.ts';
import { attemptOptions } from './retry.ts';
import { recordedBody, translateStep } from './step.ts';

export function loopStep(step: WorkflowStep, outer: WorkflowPlace): DraftTable[] {
  const { fields, place } = step;
  const { translation } = place;
  const test = fields.scalar('if');
  if (test && hasAlternatives(step) && !/\bloop\./.test(test.text)) return loopUnderIf(step, test, outer);
  const node = fields.get('loop') as Node;
  const loop = node.kind === 'table' ? fieldsOf(node, '`loop`', LOOP_KEYS, place) : undefined;
  const items = loopItems(node, loop, place);
  const as = (loop?.scalar('as') ?? loop?.scalar('var'))?.text;
  const wanted = translation.freeName(
    as && /^(loop|steps|env|error|result)$/.test(as) ? `each_${as}` : usableName(canonicalName(as ?? 'item')),
  );
  const item = variableOf(wanted, items.item ?? { kind: 'any' });
  const ours = translation.context.builtinValue('loop');
  Object.assign(
    place,
    withNames(
      place,
      loopNames(as, item, typed.count(member(ours, 'index')), typed.count(member(ours, 'count')), outer),
    ),
  );

  const when = test && conditionNode(condition(test, scopeOf(place)), test.span);
  const start = place.records.length;
  const body = asUncertain(place, () => recordedBody(step));
  const otherwise = alternatives(step);
  const attempts = attemptOptions(step, body);
  attempts.timeout ??= quantity(loop?.scalar('timeout'), place);
  const { allow_failure, finally: last, ...caught } = handlers(step, attempts, body);
  const mode = loop?.scalar('on_error');
  if (mode && !/^(fail|continue|ignore|warn|break|stop)$/.test(mode.text))
    translation.error(`\`on_error\` of a loop cannot be \`${mode.text}\``, 'write fail, continue or break', mode.span);
  const until = endOf(loop, step, body, place.records.slice(start));
  const delay = loop?.scalar('delay');
  const pause = delay
    ? [{ when: conditionAt(delay.span, unary('!', member(ours, 'last'))), ...sleep(delay, place) }]
    : [];
  const draft: DraftTable = {
    ...heading(step),
    for_each: items.items ? draftOf(items, node.span) : conditionNode(items, node.span),
    as: wanted === 'item' ? undefined : wanted,
    max_parallel: loop && atOnce(loop, place),
    when,
    variables: step.variables,
    env: envOf(tableAt(fields.get('env')), place),
    ...body.draft,
    ...withoutUndefined(attempts),
    else: otherwise.length > 0 ? otherwise : undefined,
    until,
    ...caught,
    finally: last || delay ? [...((last as DraftTable[] | undefined) ?? []), ...pause] : undefined,
    allow_failure: allow_failure ?? ((mode ? mode.text !== 'fail' : loop?.flag('collect_errors')) || undefined),
  };
  const inside = place.records.splice(start);
  const { record, collectingStep } = loopRecord(step, body, { as, item, outer, inside });
  place.records.push(...inside.map(outOfReach), record);
  const total = quantity(fields.scalar('total_timeout'), place);
  return [total ? { steps: [draft], timeout: total } : draft, collectingStep];
}

/** How many iterations run at once under `parallel: true`. */
const IN_PARALLEL = 32;

function atOnce(loop: LoopFields, place: WorkflowPlace): Draft {
  const parallel = loop.scalar('parallel');
  const limit = loop.scalar('max_parallel') ?? (Number(parallel?.text) > 0 ? parallel : undefined);
  if (limit || !parallel) return quantity(limit, place);
  const count = choice(condition(parallel, scopeOf(place)), constant(IN_PARALLEL), constant(1));
  return count.constant === 1 ? undefined : draftOf(count, parallel.span);
}

/** When the loop ends early: on its `until`, or on a failure under `on_error: break`. */
function endOf(loop: LoopFields | undefined, step: WorkflowStep, body: WorkflowStepBody, inside: EarlierStep[]): Draft {
  if (!loop) return undefined;
  const until = loop.scalar('until');
  const ends: GoValue[] = [];
  const lastRun = runReader(recordOf(step), () => true);
  if (until) ends.push(untilOf(until, step, resultNamespace(body, lastRun, step, inside)));
  if (/break|stop/.test(loop.scalar('on_error')?.text ?? '')) ends.push(hasStatus(recordOf(step), 'failed'));
  return ends.length > 0 ? conditionNode(logical('||', ends), (until ?? loop.table).span) : undefined;
}

/** An `if` that does not mention the loop is tested once, so its `else` runs once. */
function loopUnderIf(step: WorkflowStep, test: ScalarNode, outer: WorkflowPlace): DraftTable[] {
  const when = conditionNode(condition(test, scopeOf(step.place)), test.span);
  const steps = asUncertain(outer, () => translateStep(withoutKeys(step.fields.table, ['if', 'elif', 'else']), outer));
  return [{ when, variables: step.variables, steps, else: alternatives(step) }];
}

/** Tested after an iteration, when that iteration's outputs are those of the step. */
function untilOf(node: ScalarNode, step: WorkflowStep, result: GoNamespace): GoValue {
  const { place, name } = step;
  const values = outputValues(step, result, place);
  const get: GoNamespace['get'] = (key, use) => values.get(key) ?? result.get(key, use);
  const records = [...place.records, { name, outputs: [...values.keys()], get }];
  return condition(node, scopeOf({ ...withNames(place, { result: { name: 'result', get } }), records }));
}
