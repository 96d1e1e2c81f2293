import { tableAt } from '../../../../files/documents/build.ts';
import { textIn } from '../../go-template/document.ts';
import { command } from '../../go-template/shell/command.ts';
import { asText } from '../../go-template/values/convert.ts';
import { field, type GoNamespace } from '../../go-template/values/term.ts';
import { binary, withParameter } from '../../go-template/values/trees.ts';
import { typed } from '../../go-template/values/value.ts';
import { call, list, method, unary } from '../../kit/expr.ts';
import { unlessEmpty } from '../../kit/native.ts';
import { scopeOf } from '../context/scope.ts';
import type { StepRunReader, WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { envOf, quantity } from '../context/values.ts';
import { argumentsOf } from './arguments.ts';

const IS_DATA = withParameter('_data', (data) => binary(unary('typeof', data), '===', 'object'));

/** Output that is JSON or YAML, as data. Plain text has no fields. */
function dataObject(run: StepRunReader): GoNamespace {
  const parsing = typed.maybe(call('parseYaml', asText(run.field('stdout', { kind: 'text' })), null));
  const parsed = run.keep?.('_parsed', parsing) ?? parsing;
  return {
    name: 'data_object',
    get: (key) => field(parsed, key),
    whole: () => typed.maybe(method(list([parsed]), 'find', IS_DATA)),
  };
}

export const commandResult: WorkflowStepBody['result'] = (key, run) => {
  if (key === 'data_object') return dataObject(run);
  return ['output', 'stdout', 'stderr'].includes(key)
    ? run.field(key === 'stderr' ? key : 'stdout', { kind: 'text' })
    : undefined;
};

export function shell(step: WorkflowStep): WorkflowStepBody {
  const { fields, place } = step;
  const args = argumentsOf(step, 'shell', [
    'cmd',
    'command',
    'type',
    'shell',
    'timeout',
    'dir',
    'cwd',
    'workdir',
    'working_dir',
    'env',
    'stdin',
  ]);
  const code = fields.scalar('do') ?? args.scalar('cmd') ?? args.scalar('command') ?? fields.required('do');
  const type = (args.scalar('type') ?? args.scalar('shell'))?.text;
  const [folder, stdin] = [
    args.scalar('dir') ?? args.scalar('cwd') ?? args.scalar('workdir') ?? args.scalar('working_dir'),
    args.scalar('stdin'),
  ];
  const scope = scopeOf(place);
  const env = unlessEmpty(envOf(tableAt(args.get('env')), place));
  const draft = {
    local: code && command(code, scope, step.variables, type && !/^(gosh|shell)$/.test(type) ? type : undefined),
    ...(env && { env: new Map([...envOf(tableAt(fields.get('env')), place), ...env]) }),
    cwd: folder && textIn(folder, scope),
    stdin: stdin && textIn(stdin, scope),
    timeout: quantity(args.scalar('timeout'), place),
  };
  return { draft, result: commandResult };
}
