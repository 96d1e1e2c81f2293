import { tableAt } from '../../../../files/documents/build.ts';
import type { Node } from '../../../../files/documents/node.ts';
import type { DraftTable } from '../../kit/native.ts';
import { fieldsOf, type WorkflowPlace } from '../context/place.ts';
import { asUncertain } from '../context/records.ts';
import {
  hasAlternatives,
  recordOf,
  runReader,
  STEP_KEYS,
  type WorkflowStep,
  type WorkflowStepBody,
} from '../context/step.ts';
import type { EarlierStep } from '../context/task.ts';
import { quantity } from '../context/values.ts';
import { functionBody } from '../functions/index.ts';
import { stepVariables } from '../variables/local.ts';
import { mappedVariables } from '../variables/scripted.ts';
import { callBody } from './call.ts';
import { loopStep } from './loop.ts';
import { singleStep } from './single.ts';
import { switchBody } from './switch.ts';

export const translateSteps = (nodes: Node[], place: WorkflowPlace): DraftTable[] =>
  nodes.flatMap((node) => translateStep(node, place));

export function translateStep(node: Node, outer: WorkflowPlace): DraftTable[] {
  const fields = fieldsOf(node, 'a step', STEP_KEYS, outer);
  const place = { ...outer, folder: fields.scalar('dir') ?? outer.folder };
  const name = fields.scalar('name')?.text ?? `step_${node.span.line}`;
  const step: WorkflowStep = { fields, name, place, variables: new Map(), at: node.span };
  place.variable = stepVariables(tableAt(fields.get('vars')), place, step.variables);
  place.variable = mappedVariables(fields.scalar('map_in'), place);
  for (const { text, span } of fields.scalars('flags'))
    if (text === 'breakpoint') place.translation.warn('the run does not pause here', 'add a `prompt` step', span);
  const start = place.records.length;
  const drafts = fields.get('loop')
    ? loopStep(step, outer)
    : fields.get('if') && !hasAlternatives(step)
      ? asUncertain(place, () => singleStep(step))
      : singleStep(step);
  for (const record of place.records.slice(start))
    record.isInCalledTask = record.isInCalledTask !== undefined || undefined;
  if (fields.get('task') && fields.entries('vars').length > step.variables.size)
    place.translation.warn(
      'these `vars` do not reach the task that the step calls',
      'pass them in `with`',
      fields.table.keys.get('vars') ?? step.at,
    );
  const folder = fields.get('task') && fields.table.keys.get('dir');
  if (folder)
    place.translation.warn('this `dir` does not reach the task that the step calls', 'give it to that task', folder);
  return drafts;
}

function bodyOf(step: WorkflowStep): WorkflowStepBody {
  const { fields, place } = step;
  const written = (['func', 'task', 'then', 'steps', 'parallel', 'switch'] as const).filter((key) => fields.get(key));
  // Beside another kind, a `func` with nothing to work on says nothing.
  const kinds =
    written.length > 1 && !fields.get('do') && !fields.get('args') ? written.filter((key) => key !== 'func') : written;
  const [kind = fields.get('do') ? 'func' : undefined, other] = kinds;
  if (!kind || other) {
    const fault = other ? `a step has both \`${kind}\` and \`${other}\`` : 'this step does nothing';
    place.translation.error(fault, 'give it one of func, task, then, parallel and switch', step.at);
    return { draft: { steps: [] } };
  }
  warnOfIdleKeys(step, kind);
  if (kind === 'func') return functionBody(step);
  if (kind === 'switch') return switchBody(step);
  if (kind === 'task') return callBody(step);
  if (kind !== 'parallel') return { draft: { steps: branch(fields.get(kind), place) } };
  const parallel = fields.items('parallel').map((item) => {
    const [first = {}, ...rest] = translateStep(item, place);
    const { name } = tableAt(item)?.fields ?? {};
    return rest.length > 0
      ? { name: name?.kind === 'scalar' ? `${name.text} branch` : undefined, steps: [first, ...rest] }
      : first;
  });
  return { draft: { parallel, max_parallel: quantity(fields.scalar('max_parallel'), place) } };
}

/** Keys that mean something in only one kind of step. */
const KEYS_OF_KIND = {
  func: ['do', 'args', 'shell', 'output_format'],
  task: ['module', 'with'],
  switch: ['cases', 'default'],
  parallel: ['max_parallel'],
};

function warnOfIdleKeys({ fields, place }: WorkflowStep, kind: string): void {
  for (const [owner, keys] of Object.entries(KEYS_OF_KIND))
    for (const [key, at] of owner === kind ? [] : fields.table.keys)
      if (keys.includes(key))
        place.translation.warn(`\`${key}\` does nothing in this step`, `it belongs in a step with \`${owner}\``, at);
}

/** A list of steps, one step, or the name of a task. */
export function branch(node: Node | undefined, place: WorkflowPlace): DraftTable[] {
  if (node?.kind !== 'scalar') return translateSteps(node?.kind === 'list' ? node.items : node ? [node] : [], place);
  return translateStep(
    { kind: 'table', fields: { task: node }, keys: new Map([['task', node.span]]), span: node.span },
    place,
  );
}

/** The body, with the steps of a task that it calls among the records. */
export function recordedBody(step: WorkflowStep): WorkflowStepBody {
  const body = bodyOf(step);
  const inner: EarlierStep[] = body.inner?.(runReader(recordOf(step), () => inner[0]?.isUncertain)) ?? [];
  step.place.records.push(...inner);
  return body;
}
