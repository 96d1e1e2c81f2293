import { tableAt } from '../../../../files/documents/build.ts';
import { textIn } from '../../go-template/document.ts';
import { command } from '../../go-template/shell/command.ts';
import { asText } from '../../go-template/values/convert.ts';
import type { GoTerm } from '../../go-template/values/term.ts';
import { functionAsArrow } from '../../go-template/values/trees.ts';
import { type GoValue, MISSING, typed } from '../../go-template/values/value.ts';
import { list, method } from '../../kit/expr.ts';
import { unlessEmpty } from '../../kit/native.ts';
import { dataIn } from '../context/data.ts';
import { folderOf } from '../context/folders.ts';
import { scopeOf } from '../context/scope.ts';
import type { StepRunReader, WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { envOf, quantity } from '../context/values.ts';
import { argumentsOf } from './arguments.ts';

/** The two streams are kept apart while a command runs, so all of its standard error comes last. */
function bothStreams(run: StepRunReader): GoValue {
  const streams = ['stdout', 'stderr'].map((name) => asText(run.field(name, { kind: 'text' })));
  return typed.text(method(method(list(streams), 'filter', functionAsArrow('truthy', 'Boolean')), 'join', '\n'));
}

export function commandResult(key: string, run: StepRunReader): GoTerm | undefined {
  if (key === 'output') return bothStreams(run);
  if (key === 'stdout' || key === 'stderr') return run.field(key, { kind: 'text' });
  if (key !== 'data' && key !== 'data_object') return undefined;
  return dataIn(key, run.field('stdout', { kind: 'text' }), (value) => run.keep?.('_parsed', value) ?? value);
}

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
    'output_format',
  ]);
  const code = fields.scalar('do') ?? args.scalar('cmd') ?? args.scalar('command') ?? fields.required('do');
  const type = (fields.scalar('shell') ?? args.scalar('type') ?? args.scalar('shell'))?.text;
  const [folder, stdin] = [
    args.scalar('dir') ?? args.scalar('cwd') ?? args.scalar('workdir') ?? args.scalar('working_dir'),
    args.scalar('stdin'),
  ];
  const scope = scopeOf(place);
  const env = unlessEmpty(envOf(tableAt(args.get('env')), place));
  const draft = {
    local: code && command(code, scope, step.variables, type && !/^(gosh|shell)$/.test(type) ? type : undefined),
    ...(env && { env: new Map([...envOf(tableAt(fields.get('env')), place), ...env]) }),
    cwd: folderOf(place, folder),
    stdin: stdin && textIn(stdin, scope),
    timeout: quantity(args.scalar('timeout'), place),
  };
  const isPlainText = (fields.scalar('output_format') ?? args.scalar('output_format'))?.text === 'text';
  return { draft, result: (key, run) => (isPlainText && key.startsWith('data') ? MISSING : commandResult(key, run)) };
}
