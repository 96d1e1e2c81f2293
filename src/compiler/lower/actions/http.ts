import { withoutPrefix } from '../../../files/documents/build.ts';
import { itemsOf, type ScalarNode } from '../../../files/documents/node.ts';
import type { HttpAction } from '../../../program/index.ts';
import { isHttpToken, isHttpUrl } from '../../../values/http-words.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import { lowerTextTable, maybeText, nonEmpty } from '../bindings.ts';
import type { Place } from '../context.ts';
import { refuseDollarNames } from '../templates/dollars.ts';
import { literal } from '../templates/holes.ts';
import { lowerText, lowerTyped } from '../values.ts';
import { type ActionNode, rejectBoth, reportMissing } from './fields.ts';

export function lowerHttp(node: ActionNode<'http'>, place: Place): HttpAction | undefined {
  const { url, method, headers, body, json, expect } = node.fields;
  rejectBoth(node, 'body', 'json', 'keep one: `body` is sent as it is, `json` is data to encode', place);
  if (!url) return reportMissing('http', ['url'], node, place);
  const [prefix = '', verb] = /^([A-Za-z]+) +/.exec(url.text) ?? [];
  if (verb && method && method.text.toUpperCase() !== verb.toUpperCase())
    place.lowering.report(
      messages.badValue(`the URL names the method ${verb}, and \`method\` another`, 'keep one of them'),
      method.span,
    );
  refuseDollarNames(url, place);
  const address = withoutPrefix(url, prefix.length);
  const hasScheme = /^(https?:\/\/|https?\$?\{|\$?\{)/i.test(address.text);
  if (!hasScheme)
    place.lowering.report(
      messages.badValue(
        'the URL must start with http:// or https://',
        'write it as in "GET https://example.com/health"',
      ),
      url.span,
    );
  const action: HttpAction = {
    action: 'http',
    url: lowerText(address, place),
    method: maybeText(method, place) ?? literal(verb?.toUpperCase() ?? (body || json ? 'POST' : 'GET'), url.span),
    headers: nonEmpty(lowerTextTable(headers, place)),
    body: maybeText(body, place),
    json: json && lowerTyped(json, place, 'any'),
    expect: nonEmpty(itemsOf(expect).map((status) => lowerStatus(status, place))) ?? ['2xx'],
  };
  if (hasScheme) warnIfUnsendable(action, node, place);
  return action;
}

/** Only of what is known now. A warning, since the step may never be reached. */
function warnIfUnsendable({ url, method }: HttpAction, { fields, span }: ActionNode<'http'>, place: Place): void {
  const warn = (fault: string, at = span): void => void place.lowering.report(messages.unsendableRequest(fault), at);
  if (url.kind === 'literal' && !isHttpUrl(String(url.value).trim())) warn('this is not a URL', fields.url?.span);
  if (method.kind === 'literal' && !isHttpToken(String(method.value)))
    warn(`"${method.value}" is not an HTTP method`, fields.method?.span);
  for (const [name, at] of fields.headers?.keys ?? [])
    if (!isHttpToken(name)) warn(`"${name}" cannot be the name of a header`, at);
}

function lowerStatus({ text, span }: ScalarNode, { lowering }: Place): string {
  if (!/^[1-5](\d\d|xx)$/i.test(text))
    lowering.report(
      messages.badValue(`\`${text}\` is not a status code`, 'write a code such as 200, or a class such as "2xx"'),
      span,
    );
  return text.toLowerCase();
}
