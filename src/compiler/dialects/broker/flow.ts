import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import { conditionFor } from '../kit/template.ts';
import { expression, printing, templateOf } from '../python/render.ts';
import type { PythonScope } from '../python/scope.ts';
import {
  choice,
  field,
  infix,
  list,
  literal,
  method,
  NONE,
  type PythonValue,
  pattern,
  python,
  table,
} from '../python/values/code.ts';
import { ANY, INT, STR } from '../python/values/kinds.ts';
import { text } from '../python/values/operations.ts';
import { type ActionRequest, argumentsOf, type BrokerAction } from './action.ts';
import { recordOf } from './names.ts';
import { noteWrite } from './scenario.ts';
import { dataIn, piecesIn, textIn, valueIn } from './templates.ts';

const DATA_FILE = /\.(json|ya?ml)$/;

export function output(request: ActionRequest): BrokerAction {
  const { scope } = request;
  const fields = argumentsOf(request, ['content', 'destination', 'mode']);
  const content = fields.get('content') ?? mistake('`output` needs `content`', 'add `content` to its `arguments`');
  const [destination, mode] = [fields.scalar('destination'), fields.scalar('mode')];
  const result = { output: () => valueIn(content, scope) };
  if (!destination || /^std(out|err)$/.test(destination.text)) {
    const shown =
      content.kind === 'scalar' && typeof content.value === 'string'
        ? textIn(content, scope)
        : printing(valueIn(content, scope));
    return { ...result, step: { print: destination?.text === 'stderr' ? { text: shown, stderr: true } : shown } };
  }
  if (mode && !/^(overwrite|append)$/.test(mode.text))
    mistake(`\`mode\` cannot be \`${mode.text}\``, 'write overwrite or append', mode.span);
  noteWrite(request.scenario);
  const path = valueIn(destination, scope);
  const isComputed = /^\{\{[^}]*\}\}$/.test(destination.text);
  const write = {
    content: fileContent(content, destination, scope),
    destination: isComputed
      ? expression(method(text(path), 'replace', STR, pattern(/^std(out|err)$/), '/dev/$&'))
      : textIn(destination, scope),
    append: mode?.text === 'append' || undefined,
  };
  return { ...result, step: { write } };
}

/** Data stays data for a JSON or YAML file. All else is text that ends in a newline. */
function fileContent(content: Node, destination: ScalarNode, scope: PythonScope): Draft {
  const value = valueIn(content, scope);
  const line = asLine(value);
  const mayBeData = ['any', 'list', 'dict'].includes(value.kind.is);
  if (mayBeData && DATA_FILE.test(destination.text)) return dataIn(content, scope);
  if (mayBeData && destination.text.endsWith('}}'))
    return expression(choice(method(pattern(DATA_FILE), 'test', ANY, valueIn(destination, scope)), value, line));
  const pieces = content.kind === 'scalar' && typeof content.value === 'string' ? piecesIn(content, scope) : [];
  const [last, previous] = pieces.toReversed();
  if (content.kind !== 'scalar' || !last) return expression(line);
  if ('text' in last) return templateOf([...pieces, { ...last, text: last.text.endsWith('\n') ? '' : '\n' }], content);
  if (!previous || !('text' in previous)) return expression(line);
  // After a newline, an empty value needs none of its own.
  const ending = previous.text.endsWith('\n')
    ? method(text(last.value), 'replace', STR, pattern(/(.)$/), '$1\n')
    : asLine(last.value);
  return templateOf([...pieces.slice(0, -1), { ...last, value: ending }], content);
}

const asLine = (value: PythonValue): PythonValue => method(text(value), 'replace', STR, pattern(/\n?$/), '\n');

export function exit(request: ActionRequest): BrokerAction {
  const { scope, scenario, isInLoop } = request;
  const fields = argumentsOf(request, ['return_code', 'message']);
  const [given, said] = [fields.scalar('return_code'), fields.scalar('message')];
  const message = said && textIn(said, scope);
  const status = given && dataIn(given, scope);
  if (!scenario.isNested)
    return { step: { exit: message ? { code: status ?? 0, message } : (status ?? 0) }, output: () => NONE };
  if (isInLoop) unsupported('`exit` in a loop of a scenario that another one runs', 'move it to a step after the loop');
  scenario.endings++;
  const succeeds = infix(given ? python('int', INT, valueIn(given, scope)) : literal(0), '===', literal(0));
  return {
    before: given && [
      {
        assert: { that: conditionFor(given, succeeds.expr), message: message ?? 'the scenario exits with a failure' },
      },
    ],
    step: { set: { broker_ended: true } },
    output: () => NONE,
  };
}

export function runScenarios(request: ActionRequest): BrokerAction {
  const paths = argumentsOf(request, ['paths']).scalars('paths');
  const steps = paths.map((path) => ({ name: path.text, sequence: request.scenario.translation.sequenceFor(path) }));
  const succeeded = (name: string): PythonValue =>
    infix(field(recordOf(name, request.scenario), 'status'), '===', literal('ok'));
  return {
    step: { steps },
    output: () =>
      list(steps.map(({ name }) => table(Object.entries({ path: literal(name), success: succeeded(name) })))),
    outlivesFailure: true,
  };
}
