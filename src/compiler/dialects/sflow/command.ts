import { type Draft, type DraftTable, template, unlessEmpty } from '../kit/native.ts';
import { ShellCommand } from '../python/command.ts';
import { expression, printing } from '../python/render.ts';
import { type PythonValue, python } from '../python/values/code.ts';
import { STR } from '../python/values/kinds.ts';
import { joined, text } from '../python/values/operations.ts';
import { asValue, either, OperatorArguments, type ProgramArgument } from './arguments.ts';
import { pythonScript, shellScript } from './script.ts';
import type { Replica } from './shares.ts';
import { keepingGpus, srunArguments } from './srun.ts';
import { requiring, type StandaloneScript, standaloneScript } from './standalone.ts';
import { withQuotesGrouping } from './words.ts';
import type { SflowWorkflow } from './workflow.ts';

/** Every operator starts a program on this machine, which may take the script elsewhere. `env` is the task's own. */
export function commandOf(replica: Replica, env: Map<string, PythonValue>, workflow: SflowWorkflow): DraftTable {
  const { task } = replica;
  const { type, settings } = task.operator;
  const given = new OperatorArguments(settings, workflow);
  if (type === 'python') return pythonCommand(given, pythonScript(task, workflow), env);
  const shell = new ShellCommand(workflow.diagnostics);
  const command = withQuotesGrouping(shellScript(task, shell, workflow));
  const variables = unlessEmpty(shell.variables);
  if (type === 'bash') return { variables, env: printedEnv(env), local: { command, errexit: false } };

  const plain = standaloneScript(command, workflow.diagnostics);
  const inherited = new Map([...workflow.env, ...env]);
  if (type === 'ssh') return { variables, ...sshCommand(given, plain, inherited) };
  const { script, values } = type === 'srun' ? keepingGpus(plain, env.get('CUDA_VISIBLE_DEVICES'), given) : plain;
  const words =
    type === 'docker'
      ? dockerArguments(given, plain, inherited)
      : [...srunArguments(given, replica, [...values.keys()], workflow), 'bash', '-c', script];
  return { variables, env: printedEnv(new Map([...env, ...values])), local: words.map(asDraft) };
}

export const printedEnv = (env: Map<string, PythonValue>): Map<string, Draft> =>
  new Map(
    [...env].map(([name, value]) => [name, typeof value.constant === 'number' ? value.constant : printing(value)]),
  );

/** A value is always an expression here, since the `${NAME}` in a script would be taken for a mistake in a template. */
function asDraft(word: ProgramArgument): Draft {
  const { constant } = asValue(word);
  return typeof constant === 'string' && !constant.includes('$') ? template(constant) : expression(asValue(word));
}

/** The script may hold a secret, so it goes in the environment, where no other user can read it. */
function pythonCommand(given: OperatorArguments, script: PythonValue, env: Map<string, PythonValue>): DraftTable {
  const program = [given.text('python_exec') ?? 'python', ...given.texts('extra_args')];
  return {
    env: printedEnv(env).set('SFLOW_SCRIPT', asDraft(script)),
    local: [...program, '-c', "exec(__import__('os').environ.pop('SFLOW_SCRIPT'))"].map(asDraft),
  };
}

function dockerArguments(
  given: OperatorArguments,
  { script, values }: StandaloneScript,
  env: Map<string, PythonValue>,
): ProgramArgument[] {
  const passing = (names: Iterable<string>): string[] => [...names].flatMap((name) => ['-e', name]);
  return [
    ...['docker', 'run', '--rm', ...given.option('--gpus', 'gpus'), ...given.option('-w', 'workdir')],
    ...given.texts('mounts').flatMap((mount) => ['-v', mount]),
    ...[...either(given.isOn('pass_envs', true), passing(env.keys())), ...passing(values.keys())],
    ...[...given.texts('extra_args'), given.required('image'), 'bash', '-lc', script],
  ];
}

/** ssh carries no environment, so that goes on its standard input, where no other user can read it. */
function sshCommand(
  given: OperatorArguments,
  { script, values }: StandaloneScript,
  env: Map<string, PythonValue>,
): DraftTable {
  const quoted = (value: PythonValue): PythonValue => python('quote', STR, text(value));
  const exports = [...env, ...values].flatMap(([name, value]) => [`export ${name}=`, quoted(value), '\n']);
  const [user, host] = [given.text('user'), given.required('host')];
  const arrived = requiring('SFLOW_TASK_OUTPUT_DIR', 'ssh did not pass on its standard input, as with -n');
  const words = [
    ...['ssh', ...given.option('-p', 'port'), ...given.option('-i', 'identity_file'), ...given.texts('extra_args')],
    // A terminal would echo that input, and never end it.
    ...['-T', '--', user ? joined([user, '@', host]) : host],
    joined(['bash -lc ', quoted(joined(['eval "$(cat)"; ', arrived, script]))]),
  ];
  return { local: words.map(asDraft), stdin: expression(joined(exports)) };
}
