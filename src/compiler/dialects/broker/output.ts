import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { mistake } from '../kit/faults.ts';
import { isIdentifier } from '../kit/names.ts';
import type { Draft } from '../kit/native.ts';
import { interpreted } from '../python/interpreted.ts';
import { expression, printing, templateOf } from '../python/render.ts';
import {
  call,
  choice,
  list,
  literal,
  method,
  type PythonValue,
  pattern,
  python,
  withKind,
} from '../python/values/code.ts';
import { ANY, BOOL, STR } from '../python/values/kinds.ts';
import { text } from '../python/values/operations.ts';
import { type ActionRequest, argumentsOf, type BrokerAction } from './action.ts';
import { type BrokerScenario, noteWrite } from './scenario.ts';
import { dataIn, piecesIn, textIn, valueIn } from './templates.ts';

const DATA_FILE = /\.(json|ya?ml)$/;

export function output(request: ActionRequest): BrokerAction {
  const { scope, scenario } = request;
  const fields = argumentsOf(request, ['content', 'destination', 'mode']);
  const given = fields.get('content') ?? mistake('`output` needs `content`', 'add `content` to its `arguments`');
  const [destination, mode] = [fields.scalar('destination'), fields.scalar('mode')];
  const content = withVariableRead(given, scenario);
  const value = valueIn(content, scope);
  const result = { output: () => value };
  if (!destination || /^std(out|err)$/.test(destination.text)) {
    const printed =
      value.kind.is === 'bool' ? call('String', STR, value) : asYaml(value, scenario, ['list', 'dict', 'bool']);
    const isText = printed === value && content.kind === 'scalar' && typeof content.value === 'string';
    const shown = isText ? textIn(content, scope) : printing(printed);
    return { ...result, step: { print: destination?.text === 'stderr' ? { text: shown, stderr: true } : shown } };
  }
  if (mode && !/^(overwrite|append)$/.test(mode.text))
    mistake(`\`mode\` cannot be \`${mode.text}\``, 'write overwrite or append', mode.span);
  noteWrite(scenario);
  const path = valueIn(destination, scope);
  const isComputed = /^\{\{[^}]*\}\}$/.test(destination.text);
  const write = {
    content: fileContent(content, destination, request),
    destination: isComputed
      ? expression(method(text(path), 'replace', STR, pattern(/^std(out|err)$/), '/dev/$&'))
      : textIn(destination, scope),
    append: mode?.text === 'append' || undefined,
  };
  return { ...result, step: { write } };
}

/** Content that is only a variable's name stands for that variable, once it is set. */
function withVariableRead(content: Node, { values, declared }: BrokerScenario): Node {
  const name = content.kind === 'scalar' && isIdentifier(content.text) ? content.text : '';
  const value = values.get(name);
  if (!value) return content;
  const mayBeUnset = value.bare && !declared.has(name);
  return makeScalar(mayBeUnset ? `{{ ${name} | default('${name}') }}` : `{{ ${name} }}`, content.span);
}

/** A value of one of these types as YAML, and any other as it is. A variable that the file writes in brackets keeps them. */
function asYaml(value: PythonValue, { declared }: BrokerScenario, types: string[]): PythonValue {
  const { is } = value.kind;
  if (value.isSpelled || (is !== 'any' && !types.includes(is))) return value;
  const written = declared.get(value.variable ?? '');
  const style = {
    sort_keys: literal(false),
    default_flow_style: literal(written?.kind !== 'scalar' && written?.isInBrackets === true),
  };
  const yaml = withKind(interpreted('filter', 'to_yaml', value, { named: new Map(Object.entries(style)) }), STR);
  if (is !== 'any') return yaml;
  return choice(method(list(types.map(literal)), 'includes', BOOL, python('type', STR, value)), yaml, text(value));
}

/** Data stays data for a JSON or YAML file. All else is text that ends in a newline. */
function fileContent(content: Node, destination: ScalarNode, { scope, scenario }: ActionRequest): Draft {
  const value = valueIn(content, scope);
  const line = asLine(asYaml(value, scenario, ['list', 'dict']));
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
