import { tableAt } from '../../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../../files/documents/node.ts';
import { asText } from '../../go-template/values/convert.ts';
import { environment, type GoNamespace, type ValueUse, wholeValue } from '../../go-template/values/term.ts';
import { firstTrue } from '../../go-template/values/truth.ts';
import { type GoValue, typed, variableOf } from '../../go-template/values/value.ts';
import { call } from '../../kit/expr.ts';
import { mistake, unknownName, unsupported } from '../../kit/faults.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import { textAt } from '../workflow/survey.ts';
import { fieldsOf, type WorkflowPlace } from './place.ts';
import type { TaskSecret } from './task.ts';

/** The value of an environment variable. The step or the run fails if it is unset or empty. */
export function requiredEnv(name: string, { translation }: WorkflowPlace, use: ValueUse): GoValue {
  const value = asText(wholeValue(environment(translation.context).get(name, use), use));
  return firstTrue([value, typed.text(call('fail', `${name} is required: export it, or set it in a dotenv file`))]);
}

export const secretsNamespace = (place: WorkflowPlace): GoNamespace => ({
  name: 'secrets',
  get(name, use) {
    const { workflow, translation, task } = place;
    const declared = workflow.fields.entries('secrets');
    const names = declared.map(({ key }) => key);
    const { node } = declared.find(({ key }) => key === name) ?? unknownName('secret', name, names);
    if (node.kind !== 'table') {
      // It is blamed where it is used, since a message shows its line, and that may hold the secret itself.
      mistake(`the secret \`${name}\` must be a table`, 'say where its value comes from, with `env`, `cmd` or `task`');
    }
    const source = fieldsOf(node, 'a secret', ['env', 'cmd', 'task', 'field', 'desc', 'description'], place);
    const [variable, command, field] = [source.scalar('env'), source.scalar('cmd'), source.scalar('field')];
    const maker = source.scalar('task');
    if ([variable, command, maker].filter(Boolean).length !== 1)
      mistake(`the secret \`${name}\` needs one of \`env\`, \`cmd\` and \`task\``, 'give one', node.span);
    if (variable && field) unsupported('`field` of a secret from `env`', 'print the variable in a `cmd`', field.span);
    if (variable) {
      translation.secretEnv.add(variable.text);
      return requiredEnv(variable.text, place, use);
    }
    const secret = maker ? taskSecret(maker, field, workflow) : command && { workflow, command, field };
    if (!task || !secret)
      return unsupported(
        'secret from a command or a task in this place',
        "read it in the workflow's `env`, or in a task that makes no secret",
      );
    const input = translation.freeName(`secret_${workflow.imported ? `${workflow.imported.prefix}_` : ''}${name}`);
    task.secrets.set(input, secret);
    return variableOf(input, { kind: 'text' });
  },
});

/** Keys with which a step does more than run one command or request. */
const COMPOUND_KEYS = ['task', 'then', 'steps', 'parallel', 'switch', 'loop', 'elif', 'else', 'catch', 'finally'];

function taskSecret(name: ScalarNode, field: ScalarNode | undefined, workflow: OrchstepWorkflow): TaskSecret {
  const task = workflow.tasks.get(name.text) ?? unknownName('task', name.text, workflow.tasks.keys());
  if (!field) mistake('a secret from a task needs a `field`', 'write field: "{{ steps.STEP.OUTPUT }}"', name.span);
  const steps = tableAt(task)?.fields.steps;
  const isPlain = (step: Node): boolean =>
    ['shell', 'http'].includes(textAt(step, 'func') ?? 'shell') &&
    !COMPOUND_KEYS.some((key) => tableAt(step)?.keys.has(key));
  const other = steps?.kind === 'list' ? steps.items.find((step) => !isPlain(step)) : task;
  if (other)
    unsupported(
      'secret from a task with this step',
      'keep that task to plain `shell` and `http` steps, whose output can be hidden',
      other.span,
    );
  return { workflow, task, field };
}
