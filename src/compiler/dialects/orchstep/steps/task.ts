import { tableAt } from '../../../../files/documents/build.ts';
import type { ScalarNode } from '../../../../files/documents/node.ts';
import { canonicalName } from '../../../../program/name.ts';
import { suggestion } from '../../kit/names.ts';
import { fieldsOf, type WorkflowPlace } from '../context/place.ts';
import type { TranslatedTask } from '../context/task.ts';
import { envOf, workflowEnv } from '../context/values.ts';
import { taskVariables } from '../variables/local.ts';
import { changingVariables } from '../variables/scripted.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import { withoutKeys } from './branches.ts';
import { translateStep, translateSteps } from './step.ts';

const OWN_KEYS = ['name', 'desc', 'description', 'vars', 'env', 'dir', 'internal'] as const;
/** A task with any of these keys is translated as one step, which holds the task's steps. */
const STEP_KEYS = ['outputs', 'timeout', 'retry', 'catch', 'finally', 'on_error'] as const;

/** Translates the task, unless that has been done. */
export function taskNamed(
  { text: name, span }: Pick<ScalarNode, 'text' | 'span'>,
  workflow: OrchstepWorkflow,
  { translation, file }: WorkflowPlace,
): TranslatedTask | undefined {
  const known = translation.taskIn(workflow, name);
  if (known && !known.steps)
    return translation.error(`the task \`${name}\` calls itself`, 'repeat steps with `loop` and `until`', span);
  const node = workflow.tasks.get(name);
  if (known || !node)
    return (
      known ??
      translation.error(
        `there is no task \`${name}\``,
        suggestion(name, workflow.tasks.keys(), `the tasks are ${[...workflow.tasks.keys()].join(', ')}`),
        span,
      )
    );
  const wanted = workflow.imported ? `${workflow.imported.prefix}.${name}` : name;
  // In scc, `a-b` and `a_b` are one name, so a later task of such a pair gets a number.
  const namesakes = [...workflow.tasks.keys()].filter((other) => canonicalName(other) === canonicalName(name));
  const task: TranslatedTask = {
    name,
    workflow,
    sequence: namesakes[0] === name ? wanted : `${wanted}.${namesakes.indexOf(name) + 1}`,
    at: node.span,
    isPrivate: !!workflow.imported || name.startsWith('_'),
    parameters: new Map(),
    needs: new Set(),
    secrets: new Map(),
    fromCallersSteps: new Map(),
    variables: new Map(),
    records: [],
    returns: new Map(),
  };
  if (
    namesakes[0] !== name &&
    !task.isPrivate &&
    canonicalName(translation.context.entry ?? '') === canonicalName(name)
  )
    translation.error(
      `\`${namesakes[0]}\` and \`${name}\` are one name on our command line`,
      'rename one of these tasks',
      node.span,
    );
  translation.tasks.push(task);
  const place: WorkflowPlace = { translation, workflow, file, task, records: task.records, variable: file.lookUp };
  const fields = fieldsOf(node, 'a task', [...OWN_KEYS, 'steps', ...STEP_KEYS], place);
  place.variable = taskVariables(tableAt(fields.get('vars')), task, place);
  place.variable = changingVariables(task, place);
  place.folder = fields.scalar('dir');
  task.description = fields.scalar('desc') ?? fields.scalar('description');
  task.isPrivate ||= fields.flag('internal') ?? false;
  task.env = new Map([...envOf(workflowEnv(workflow).ofTasks, place), ...envOf(tableAt(fields.get('env')), place)]);
  const isOneStep = STEP_KEYS.some((key) => fields.get(key));
  task.steps = isOneStep
    ? translateStep(withoutKeys(fields.table, [...OWN_KEYS]), place)
    : translateSteps(fields.items('steps'), place);
  if (fields.get('outputs')) task.ownOutputs = task.records.at(-1)?.name;
  return task;
}
