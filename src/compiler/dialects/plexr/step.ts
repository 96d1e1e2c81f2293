import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import { condition } from '../go-template/condition.ts';
import { conditionNode, textIn } from '../go-template/document.ts';
import { command } from '../go-template/shell/command.ts';
import { binary } from '../go-template/values/trees.ts';
import { member } from '../kit/expr.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { conditionAt } from '../kit/template.ts';
import { forEach } from './for-each.ts';
import { include } from './include.ts';
import { translateBranches, translateSteps } from './lists.ts';
import { asCapture, readOutputs, setOutputs } from './outputs.ts';
import { parallelism } from './parallel.ts';
import { environmentOf, type PlanPlace, type PlanStepFields } from './place.ts';
import { retry } from './retry.ts';

export async function translateStep(fields: PlanStepFields, outer: PlanPlace): Promise<DraftTable[]> {
  const { plan } = outer;
  const before = new Map(plan.values);
  const { loop, locals } = forEach(fields.get('for_each'), plan, outer.locals);
  const place = { ...outer, locals };
  const scope = plan.scope(locals);
  const test = fields.scalar('condition');
  const when = test && conditionNode(condition(test, scope), test.span);
  const env = environmentOf(fields, place);
  const variables = new Map<string, Draft>();
  const { limit, branches } = parallelism(fields, place);
  const written = fields.scalar('name');
  const name = written?.text.replace(/`(\{\{.*?\}\})`/g, '$1') ?? `step ${fields.table.span.line}`;
  const [core, ...after] = await run(
    fields,
    makeScalar(name, written?.span ?? fields.table.span),
    branches,
    variables,
    place,
  );
  if (written) outer.earlier.add(written.text);

  if (loop) {
    for (const [key, value] of plan.values) if (value !== before.get(key)) plan.values.set(key, null);
  } else if (when) plan.join(before);
  const shared = { tags: fields.get('tags'), ...loop, when, variables, env };
  const isAlone = after.length === 0 && !(loop && branches);
  const body: DraftTable = { ...core, max_parallel: branches && !loop ? limit : undefined };
  if (isAlone)
    return [
      {
        name: body.name,
        description: body.description,
        ...shared,
        ...body,
        max_parallel: loop || branches ? limit : undefined,
      },
    ];
  const isShared = loop || when || shared.tags || env.size > 0 || variables.size > 0;
  return isShared
    ? [{ description: name, ...shared, max_parallel: loop && limit, steps: [body, ...after] }]
    : [body, ...after];
}

/** The step itself, then what follows it: its outputs and `on_success`. */
async function run(
  fields: PlanStepFields,
  name: ScalarNode,
  branches: Node[] | undefined,
  variables: Map<string, Draft>,
  place: PlanPlace,
): Promise<[DraftTable, ...DraftTable[]]> {
  const { plan, locals } = place;
  const before = new Map(plan.values);
  const timeout = fields.scalar('timeout');
  const attempts = await retry(fields.get('retry'), plan, locals, (node, names) =>
    handler(node, undefined, { ...place, locals: names }),
  );
  plan.join(before);
  const body = await bodyOf(fields, branches, variables, place);
  const record = 'local' in body ? plan.recordOf(name.text) : undefined;
  const mayFail = fields.flag('ignore_failure') || undefined;
  const afterBody = new Map(plan.values);

  plan.join(before);
  const onFail = await handler(
    fields.get('on_failure'),
    record,
    { ...place, locals: { ...locals, error_message: plan.errorMessage } },
    true,
  );
  plan.join(before);
  if (!mayFail) plan.values = new Map([...plan.values, ...afterBody]);

  const outputs = readOutputs(fields.items('outputs'), plan);
  const capture = record !== undefined && !mayFail ? asCapture(outputs, plan) : undefined;
  const succeeded = conditionAt(name.span, binary(member(plan.recordOf(name.text), 'status'), '===', 'ok'));
  // A failed command still has its output and its exit code, but a written `value` says that it worked.
  const isEarned = (output: (typeof outputs)[number]): boolean => !!mayFail && !!output.get('value');
  const set = capture
    ? []
    : setOutputs(
        outputs.filter((output) => !isEarned(output)),
        record,
        plan,
        locals,
        mayFail,
      );
  const whateverHappened = new Map(plan.values);
  const onSuccess = [
    ...setOutputs(outputs.filter(isEarned), record, plan, locals),
    ...((await handler(fields.get('on_success'), record, place)) ?? []),
  ];
  if (mayFail) plan.join(whateverHappened);
  const core = {
    name,
    description: fields.scalar('description'),
    ...body,
    capture,
    timeout: timeout && textIn(timeout, plan.scope(locals)),
    retry: attempts,
    'on-fail': onFail,
    allow_failure: mayFail,
  };
  return [core, ...set, ...(mayFail && onSuccess.length > 0 ? [{ when: succeeded, steps: onSuccess }] : onSuccess)];
}

async function bodyOf(
  fields: PlanStepFields,
  branches: Node[] | undefined,
  variables: Map<string, Draft>,
  place: PlanPlace,
): Promise<DraftTable> {
  const { plan, locals } = place;
  const [code, file] = [fields.scalar('command'), fields.scalar('include')];
  const count = [code, file, branches ?? fields.get('steps')].filter(Boolean).length;
  if (count > 1 || (count === 0 && !fields.get('outputs')))
    plan.error(
      count > 1 ? 'this step does more than one thing' : 'this step does nothing',
      'give it one of command, steps, parallel and include',
      fields.table.span,
    );
  if (code) plan.commands.push(code.text);
  if (code) return { local: command(code, plan.scope(locals), variables) };
  if (branches) return { parallel: await translateBranches(branches, place) };
  return file ? include(file, place) : { steps: await translateSteps(fields.items('steps'), place) };
}

/** A command, a list of steps, one step, or only `outputs`, which are then taken from the step that it belongs to. */
async function handler(
  node: Node | undefined,
  record: Expr | undefined,
  place: PlanPlace,
  hasFailed = false,
): Promise<DraftTable[] | undefined> {
  const { plan, locals } = place;
  if (node?.kind === 'scalar') {
    const variables = new Map<string, Draft>();
    return [{ local: command(node, plan.scope(locals), variables), variables }];
  }
  if (node?.kind !== 'table' || node.keys.size > 1 || node.fields.outputs?.kind !== 'list')
    return node && translateSteps(node.kind === 'list' ? node.items : [node], place);
  return setOutputs(readOutputs(node.fields.outputs.items, plan), record, plan, locals, hasFailed);
}
