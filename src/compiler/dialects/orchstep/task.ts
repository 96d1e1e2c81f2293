import type { Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { tableAt } from '../../read/build.ts';
import type { ScalarNode } from '../../read/node.ts';
import type { Code } from '../go-template/values/code.ts';
import { suggestion } from '../kit/names.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { fieldsOf, type Place } from './place.ts';
import { withoutKeys } from './steps/branches.ts';
import type { StepRecord } from './steps/records.ts';
import { envOf, translateStep, translateSteps } from './steps/step.ts';
import { taskVariables } from './variables/local.ts';
import type { Workflow } from './workflow/load.ts';

const OWN_KEYS = ['name', 'desc', 'description', 'vars', 'env', 'internal'] as const;
/** With any of these, the task's steps are one step that has them. */
const STEP_KEYS = ['outputs', 'timeout', 'retry', 'catch', 'finally', 'on_error'] as const;

/** A task on its way to being a sequence. Its callers still add to `returns`. */
export interface Task {
  name: string;
  sequence: string;
  at: Span;
  description?: ScalarNode;
  isPrivate: boolean;
  /** The names from `with` that it reads, each with the input that takes it. */
  parameters: Map<string, { name: string; isRequired?: boolean }>;
  /** Names that it expects from the command line. */
  needs: Set<string>;
  /** Inputs that take a field of a step of its caller. */
  borrowed: Map<string, [step: string, key: string]>;
  variables: Map<string, Draft>;
  env?: Map<string, Draft>;
  steps?: DraftTable[];
  records: StepRecord[];
  returns: Map<string, Code>;
}

/** Translates the task, unless that has been done. */
export function taskNamed(
  { text: name, span }: Pick<ScalarNode, 'text' | 'span'>,
  workflow: Workflow,
  { translation, file }: Place,
): Task | undefined {
  const known = workflow.translated.get(name);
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
  // To us, `a-b` and `a_b` are one name.
  const rivals = [...workflow.tasks.keys()].filter((other) => canonicalName(other) === canonicalName(name));
  const task: Task = {
    name,
    sequence: rivals[0] === name ? wanted : `${wanted}.${rivals.indexOf(name) + 1}`,
    at: node.span,
    isPrivate: !!workflow.imported || name.startsWith('_'),
    parameters: new Map(),
    needs: new Set(),
    borrowed: new Map(),
    variables: new Map(),
    records: [],
    returns: new Map(),
  };
  if (rivals[0] !== name && !task.isPrivate && canonicalName(translation.context.entry ?? '') === canonicalName(name))
    translation.error(
      `\`${rivals[0]}\` and \`${name}\` are one name on our command line`,
      'rename one of these tasks',
      node.span,
    );
  workflow.translated.set(name, task);
  translation.tasks.push(task);
  const place: Place = { translation, workflow, file, task, records: task.records, variable: file.lookUp };
  const fields = fieldsOf(node, 'a task', [...OWN_KEYS, 'steps', ...STEP_KEYS], place);
  place.variable = taskVariables(tableAt(fields.get('vars')), task, place);
  task.description = fields.scalar('desc') ?? fields.scalar('description');
  task.isPrivate ||= fields.flag('internal') ?? false;
  const ofModule = workflow.imported ? envOf(tableAt(workflow.fields.get('env')), place) : [];
  task.env = new Map([...ofModule, ...envOf(tableAt(fields.get('env')), place)]);
  const isOneStep = STEP_KEYS.some((key) => fields.get(key));
  task.steps = isOneStep
    ? translateStep(withoutKeys(fields.table, [...OWN_KEYS]), place)
    : translateSteps(fields.items('steps'), place);
  return task;
}
