import { canonicalName } from '../../../runtime/program/name.ts';
import { makeScalar, tableAt } from '../../read/build.ts';
import type { Node, ScalarNode } from '../../read/node.ts';
import { condition } from '../go-template/condition.ts';
import { bare, text } from '../go-template/document.ts';
import { goDuration } from '../go-template/duration.ts';
import { command } from '../go-template/shell/command.ts';
import { fieldAccess, js } from '../go-template/values/code.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { environmentOf, include, type Place, translateBranches, translateSteps } from './lists.ts';
import { asCapture, readOutputs, setOutputs } from './outputs.ts';
import { forEach, retry } from './repetition.ts';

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

export type StepFields = Fields<(typeof STEP_KEYS)[number]>;

export async function translateStep(fields: StepFields, outer: Place): Promise<DraftTable[]> {
  const { plan } = outer;
  const before = new Map(plan.values);
  const { loop, locals } = forEach(fields.get('for_each'), plan, outer.locals);
  const place = { ...outer, locals };
  const scope = plan.scope(locals);
  const test = fields.scalar('condition');
  const when = test && bare(condition(test, scope), test.span);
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

/** `parallel` is a list of steps, or says how many items of a loop, or of its own `steps`, run at once. */
function parallelism(fields: StepFields, { plan, locals }: Place): { limit?: Draft; branches?: Node[] } {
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
  const limit = written && text(written, plan.scope(locals));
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

const ALL_AT_ONCE = 64;

/** The step itself, then what follows it: its outputs and `on_success`. */
async function run(
  fields: StepFields,
  name: ScalarNode,
  branches: Node[] | undefined,
  variables: Map<string, Draft>,
  place: Place,
): Promise<[DraftTable, ...DraftTable[]]> {
  const { plan, locals } = place;
  const before = new Map(plan.values);
  const timeout = fields.scalar('timeout');
  const attempts = await retry(fields.get('retry'), plan, locals, (node, names) =>
    handler(node, undefined, { ...place, locals: names }),
  );
  plan.join(before);
  const body = await bodyOf(fields, branches, variables, place);
  const record = 'local' in body ? canonicalName(name.text) : undefined;
  const mayFail = fields.flag('ignore_failure') || undefined;
  const afterBody = new Map(plan.values);

  plan.join(before);
  const onFail = await handler(
    fields.get('on_failure'),
    record,
    { ...place, locals: { ...locals, error_message: js.text`error.message` } },
    true,
  );
  plan.join(before);
  if (!mayFail) plan.values = new Map([...plan.values, ...afterBody]);

  const outputs = readOutputs(fields.items('outputs'), plan);
  const capture = record !== undefined && !mayFail ? asCapture(outputs, plan) : undefined;
  const succeeded = `steps${fieldAccess(canonicalName(name.text))}.status === "ok"`;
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
    timeout: timeout && text(goDuration(timeout), plan.scope(locals)),
    retry: attempts,
    'on-fail': onFail,
    allow_failure: mayFail,
  };
  return [core, ...set, ...(mayFail && onSuccess.length > 0 ? [{ when: succeeded, steps: onSuccess }] : onSuccess)];
}

async function bodyOf(
  fields: StepFields,
  branches: Node[] | undefined,
  variables: Map<string, Draft>,
  place: Place,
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
  record: string | undefined,
  place: Place,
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
