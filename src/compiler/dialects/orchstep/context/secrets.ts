import { asText } from '../../go-template/values/convert.ts';
import { environment, type GoNamespace, type ValueUse, wholeValue } from '../../go-template/values/term.ts';
import { firstTrue } from '../../go-template/values/truth.ts';
import { type GoValue, typed, variableOf } from '../../go-template/values/value.ts';
import { call } from '../../kit/expr.ts';
import { mistake, unknownName, unsupported } from '../../kit/faults.ts';
import { fieldsOf, type WorkflowPlace } from './place.ts';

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
      mistake(`the secret \`${name}\` must be a table`, 'say where its value comes from, with `env` or `cmd`');
    }
    const source = fieldsOf(node, 'a secret', ['env', 'cmd', 'task', 'field', 'desc', 'description'], place);
    const [variable, command, field] = [source.scalar('env'), source.scalar('cmd'), source.scalar('field')];
    if (source.get('task'))
      unsupported('secret from a task', "give the command that prints it as `cmd`: a task's output would be shown");
    if (!variable === !command)
      mistake(`the secret \`${name}\` needs one of \`env\` and \`cmd\``, 'give one', node.span);
    if (variable && field) unsupported('`field` of a secret from `env`', 'print the variable in a `cmd`', field.span);
    if (variable) {
      translation.secretEnv.add(variable.text);
      return requiredEnv(variable.text, place, use);
    }
    if (!task || !command)
      return unsupported('secret from a command in this place', "read it in a task, or in the workflow's `env`");
    const input = translation.freeName(`secret_${workflow.imported ? `${workflow.imported.prefix}_` : ''}${name}`);
    task.secrets.set(input, { workflow, command, field });
    return variableOf(input, { kind: 'text' });
  },
});
