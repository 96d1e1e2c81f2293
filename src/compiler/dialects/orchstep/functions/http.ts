import { tableAt } from '../../../../files/documents/build.ts';
import { entriesOf, type Node } from '../../../../files/documents/node.ts';
import { draftOf, textNode, valueIn } from '../../go-template/document.ts';
import { choice, listOf, orElse, tableOf } from '../../go-template/values/combine.ts';
import { includes } from '../../go-template/values/compare.ts';
import { asText, joined } from '../../go-template/values/convert.ts';
import { field } from '../../go-template/values/term.ts';
import { binary } from '../../go-template/values/trees.ts';
import { constant, type GoValue, MISSING, typed } from '../../go-template/values/value.ts';
import { call, unary } from '../../kit/expr.ts';
import { type Draft, unlessEmpty } from '../../kit/native.ts';
import { sliceText } from '../../kit/scalars.ts';
import { fieldsOf, refuseAt, type WorkflowPlace } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { quantity, valueOrExpression } from '../context/values.ts';
import { argumentsOf } from './arguments.ts';

const KEYS = [
  'url',
  'method',
  'headers',
  'query',
  'params',
  'body',
  'body_json',
  'json',
  'form',
  'auth',
  'insecure',
  'timeout',
] as const;

/** In OrchStep, no status code fails the step. */
const ANY_STATUS = ['2xx', '3xx', '4xx', '5xx'];

const encoded = (table: GoValue): GoValue =>
  joined(
    [...(table.entries ?? [])].flatMap(([key, value], at) => [
      constant(`${at > 0 ? '&' : ''}${encodeURIComponent(key)}=`),
      value.constant === undefined
        ? typed.text(call('encodeURIComponent', asText(value)))
        : constant(encodeURIComponent(String(asText(value).constant))),
    ]),
  );

export function http(step: WorkflowStep): WorkflowStepBody {
  const { fields, place, at } = step;
  const args = argumentsOf(step, 'http', KEYS);
  const value = (node: Node | undefined): GoValue | undefined => node && valueIn(node, scopeOf(place));
  const table = (key: (typeof KEYS)[number]): GoValue | undefined =>
    args.entries(key).length > 0 ? value(args.get(key)) : undefined;
  const short = fields.scalar('do');
  const verb = /^([A-Za-z]+|\{\{[^{}]*\}\}) +(?=\S)|^[A-Z]+\s*$/.exec(short?.text ?? '')?.[0].length ?? 0;
  const address = value(short && verb < short.text.length ? sliceText(short, verb) : args.required('url')) ?? MISSING;
  const method = value(short && verb > 0 ? sliceText(short, 0, verb) : args.get('method'));
  const credentials = credentialsOf(args.get('auth'), place);
  const parameters = [...((table('query') ?? table('params'))?.entries ?? []), ...(credentials.query ?? [])];
  const query = parameters.length > 0 ? tableOf(new Map(parameters)) : undefined;
  const insecure = args.scalar('insecure');
  if (insecure && insecure.text !== 'false')
    refuseAt(
      place,
      '`insecure` request',
      "name the server's CA in SSL_CERT_FILE: certificates are always verified",
      insecure.span,
    );
  const hasQuery =
    address.constant === undefined
      ? includes(asText(address), constant('?'))
      : constant(String(address.constant).includes('?'));
  const url = query ? joined([address, choice(hasQuery, constant('&'), constant('?')), encoded(query)]) : address;
  const [form, json, body] = [
    table('form'),
    value(args.get('json') ?? args.get('body_json')),
    bodyOf(args.get('body'), place),
  ];
  const content = json ?? body;
  const isData = content && (content.kind === 'table' || content.kind === 'list' || (json && json.kind !== 'text'));
  const contentType = form ? 'application/x-www-form-urlencoded' : json && !isData ? 'application/json' : undefined;
  const headers = new Map([
    ...(contentType ? [['Content-Type', constant(contentType)] as const] : []),
    ...(credentials.headers ?? []),
    ...(table('headers')?.entries ?? []),
  ]);
  const asTemplate = (code: GoValue | undefined): Draft => code && textNode(asText(code), at);
  const request = {
    url: asTemplate(url),
    method: asTemplate(method) ?? (form || content ? 'GET' : undefined),
    headers: unlessEmpty(new Map([...headers].map(([name, header]) => [name, asTemplate(header)]))),
    body: isData ? undefined : asTemplate(form ? encoded(form) : content),
    json: isData ? draftOf(content, at) : undefined,
    expect: ANY_STATUS,
  };
  return { draft: { http: request, timeout: quantity(args.scalar('timeout'), place) }, result };
}

/** `@vars.NAME` stands for that variable. */
function bodyOf(node: Node | undefined, place: WorkflowPlace): GoValue | undefined {
  if (node?.kind === 'scalar' && /^@vars\.[\w.]+$/.test(node.text)) return valueOrExpression(sliceText(node, 1), place);
  return node && withTemplatesAsText(node, place);
}

/** In a body, a template that gives a number or a boolean is sent as text. One that is written out keeps its type. */
function withTemplatesAsText(node: Node, place: WorkflowPlace): GoValue {
  if (node.kind === 'list') return listOf(node.items.map((item) => withTemplatesAsText(item, place)));
  if (node.kind === 'table')
    return tableOf(new Map(entriesOf(node).map((entry) => [entry.key, withTemplatesAsText(entry.node, place)])));
  const value = valueIn(node, scopeOf(place));
  if (!node.text.includes('{{') || ['text', 'list', 'table'].includes(value.kind)) return value;
  const isData = typed.boolean(binary(unary('typeof', orElse(value, constant(''))), '===', 'object'));
  return value.kind === 'any' ? choice(isData, value, asText(value)) : asText(value);
}

function credentialsOf(
  node: Node | undefined,
  place: WorkflowPlace,
): { headers?: [string, GoValue][]; query?: [string, GoValue][] } {
  if (!node) return {};
  const auth = fieldsOf(
    node,
    '`auth`',
    ['type', 'token', 'username', 'password', 'key', 'value', 'header', 'name', 'in'],
    place,
  );
  const value = (key: string): GoValue => {
    const part = tableAt(node)?.fields[key];
    return part ? valueIn(part, scopeOf(place)) : constant('');
  };
  const type = auth.scalar('type')?.text.toLowerCase() ?? (auth.get('token') ? 'bearer' : 'basic');
  if (type === 'bearer') return { headers: [['Authorization', joined([constant('Bearer '), value('token')])]] };
  if (type === 'basic') {
    const credentials = joined([value('username'), constant(':'), value('password')]);
    return { headers: [['Authorization', typed.text(binary('Basic ', '+', call('base64', credentials)))]] };
  }
  if (/^api.?key$/.test(type)) {
    const name = auth.scalar('name') ?? auth.scalar('header') ?? (auth.get('value') && auth.scalar('key'));
    const key = value(auth.get('value') ? 'value' : auth.get('key') ? 'key' : 'token');
    return auth.scalar('in')?.text === 'query'
      ? { query: [[name?.text ?? 'api_key', key]] }
      : { headers: [[name?.text ?? 'X-API-Key', key]] };
  }
  return refuseAt(place, `\`auth\` of type ${type}`, 'give the Authorization header under `headers`', node.span) ?? {};
}

const result: WorkflowStepBody['result'] = (key, run) => {
  if (key === 'status_code') return run.field(key, { kind: 'number' });
  if (['data', 'data_object', 'json'].includes(key)) return run.field('json', { kind: 'any', maybe: true });
  if (key !== 'headers')
    return ['url', 'method', 'body', 'output'].includes(key)
      ? run.field(key === 'output' ? 'body' : key, { kind: 'text' })
      : undefined;
  const headers = run.field(key, { kind: 'table' });
  return {
    name: 'headers',
    get: (name) => ({ ...field(headers, name.toLowerCase()), kind: 'text' }),
    whole: () => headers,
  };
};
