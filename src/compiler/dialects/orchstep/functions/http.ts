import { tableAt } from '../../../read/build.ts';
import type { Node } from '../../../read/node.ts';
import { draftOf, textNode, valueIn } from '../../go-template/document.ts';
import { type Code, choice, constant, js, MISSING } from '../../go-template/values/code.ts';
import { asText, joined } from '../../go-template/values/convert.ts';
import { field } from '../../go-template/values/term.ts';
import { type Draft, unlessEmpty } from '../../kit/native.ts';
import { sliceText } from '../../kit/scalars.ts';
import { fieldsOf, refuseAt, type WorkflowPlace } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { quantity } from '../context/values.ts';
import { argumentsOf } from './arguments.ts';

const KEYS = ['url', 'method', 'headers', 'query', 'params', 'body', 'json', 'form', 'auth', 'timeout'] as const;

/** An answer is a result, whatever its status. */
const ANY_STATUS = ['2xx', '3xx', '4xx', '5xx'];

const encoded = (table: Code): Code =>
  joined(
    [...(table.entries ?? [])].flatMap(([key, value], at) => [
      constant(`${at > 0 ? '&' : ''}${encodeURIComponent(key)}=`),
      value.constant === undefined
        ? js.text`encodeURIComponent(${asText(value)})`
        : constant(encodeURIComponent(String(asText(value).constant))),
    ]),
  );

export function http(step: WorkflowStep): WorkflowStepBody {
  const { fields, place, at } = step;
  const args = argumentsOf(step, 'http', KEYS);
  const value = (node: Node | undefined): Code | undefined => node && valueIn(node, scopeOf(place));
  const table = (key: (typeof KEYS)[number]): Code | undefined =>
    args.entries(key).length > 0 ? value(args.get(key)) : undefined;
  const short = fields.scalar('do');
  const verb = /^([A-Za-z]+|\{\{[^{}]*\}\}) +(?=\S)|^[A-Z]+\s*$/.exec(short?.text ?? '')?.[0].length ?? 0;
  const address = value(short && verb < short.text.length ? sliceText(short, verb) : args.required('url')) ?? MISSING;
  const method = value(short && verb > 0 ? sliceText(short, 0, verb) : args.get('method'));
  const query = table('query') ?? table('params');
  const hasQuery =
    address.constant === undefined
      ? js.boolean`${asText(address)}.includes("?")`
      : constant(String(address.constant).includes('?'));
  const url = query ? joined([address, choice(hasQuery, constant('&'), constant('?')), encoded(query)]) : address;
  const [form, json, body] = [table('form'), value(args.get('json')), value(args.get('body'))];
  const content = json ?? body;
  const isData = content && (content.kind === 'table' || content.kind === 'list' || (json && json.kind !== 'text'));
  const contentType = form ? 'application/x-www-form-urlencoded' : json && !isData ? 'application/json' : undefined;
  const headers = new Map([
    ...(contentType ? [['Content-Type', constant(contentType)] as const] : []),
    ...authorisation(args.get('auth'), place),
    ...(table('headers')?.entries ?? []),
  ]);
  const asTemplate = (code: Code | undefined): Draft => code && textNode(asText(code), at);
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

function authorisation(node: Node | undefined, place: WorkflowPlace): [string, Code][] {
  if (!node) return [];
  const auth = fieldsOf(node, '`auth`', ['type', 'token', 'username', 'password', 'key', 'value', 'header'], place);
  const value = (key: string): Code => {
    const part = tableAt(node)?.fields[key];
    return part ? valueIn(part, scopeOf(place)) : constant('');
  };
  const type = auth.scalar('type')?.text.toLowerCase() ?? (auth.get('token') ? 'bearer' : 'basic');
  if (type === 'bearer') return [['Authorization', joined([constant('Bearer '), value('token')])]];
  if (type === 'basic')
    return [
      ['Authorization', js.text`"Basic " + base64(${joined([value('username'), constant(':'), value('password')])})`],
    ];
  const header = auth.scalar('header') ?? (auth.get('value') && auth.scalar('key'));
  if (/^api.?key$/.test(type))
    return [[header?.text ?? 'X-API-Key', value(auth.get('value') ? 'value' : auth.get('key') ? 'key' : 'token')]];
  return refuseAt(place, `\`auth\` of type ${type}`, 'give the Authorization header under `headers`', node.span) ?? [];
}

const result: WorkflowStepBody['result'] = (key, source) => {
  if (key === 'status_code') return source.field(key, { kind: 'number' });
  if (key === 'data_object' || key === 'json') return source.field('json', { kind: 'any', maybe: true });
  if (key !== 'headers')
    return ['url', 'method', 'body', 'output'].includes(key)
      ? source.field(key === 'output' ? 'body' : key, { kind: 'text' })
      : undefined;
  const headers = source.field(key, { kind: 'table' });
  return {
    name: 'headers',
    get: (name) => ({ ...field(headers, name.toLowerCase()), kind: 'text' }),
    whole: () => headers,
  };
};
