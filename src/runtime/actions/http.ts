import { readAtMost } from '../../files/read-up-to.ts';
import type { Expr, HttpAction } from '../../program/index.ts';
import { MAX_SETTINGS_FILE_MIB } from '../../program/limits.ts';
import { bytesOf, textOf } from '../../values/bytes.ts';
import { UnknownValue } from '../../values/context.ts';
import { RunError } from '../../values/errors.ts';
import { misfit } from '../../values/faults.ts';
import { isHttpToken, isHttpUrl } from '../../values/http-words.ts';
import { jsonIn, toJson } from '../../values/json.ts';
import { systemReason } from '../../values/system-reason.ts';
import type { Table } from '../../values/value.ts';
import type { ActionContext, ActionResult, Prepare } from '../engine/action-context.ts';
import { bodyText } from '../http/body.ts';
import type { HttpRequest } from '../http/open.ts';
import { type HttpResponse, send, shownUrl } from '../http/request.ts';

export const prepare: Prepare<HttpAction> = (action, context) => {
  const method = context.text(action.method).toUpperCase();
  const url = context.text(action.url).trim();
  const headers: Record<string, string> = { 'user-agent': 'scc', accept: '*/*', 'accept-encoding': 'gzip' };
  if (action.json) headers['content-type'] = 'application/json';
  for (const { name, value } of action.headers ?? []) {
    headers[name.toLowerCase()] = headerValue(name, context.text(value));
  }
  const content = action.json ? jsonBody(action.json, context) : action.body && context.text(action.body);
  const body = content === undefined ? undefined : bytesOf(content);
  return {
    detail: `${method} ${shownUrl(url)}`,
    perform: () => exchange({ method: checkedMethod(method), url: checkedUrl(url), headers, body }, action, context),
  };
};

function jsonBody(expr: Expr, context: ActionContext): string {
  try {
    const data = context.value(expr);
    return data === undefined ? misfit(expr, 'set', undefined) : toJson(data);
  } catch (error) {
    // The request is then only shown, and its body is no part of that.
    if (error instanceof UnknownValue) return '';
    throw error;
  }
}

async function exchange(request: HttpRequest, { expect }: HttpAction, context: ActionContext): Promise<ActionResult> {
  const isExpected = (status: number): boolean =>
    expect.some((code) => `${status}`.startsWith(code.replace(/x+$/i, '')));
  const response = await send(request, { signal: context.signal, isExpected, authorities: () => authorities(context) });
  const body = bodyText(response.body, response.headers['content-type']);
  context.keep(bytesOf(body));
  const fields: Table = {
    url: shownUrl(response.request.url),
    method: response.request.method,
    status_code: response.status,
    headers: Object.fromEntries(Object.entries(response.headers).map(([name, all]) => [name, headerText(all)])),
    body,
    json: jsonIn(body),
  };
  return isExpected(response.status)
    ? { fields }
    : { fields, failure: { message: unexpected(response, expect, body) } };
}

/** Node reads a header's bytes as Latin-1, but a name in one is most often UTF-8. */
const headerText = (values: string | string[] = ''): string =>
  textOf(Buffer.from([values].flat().join('\n'), 'latin1'));

function unexpected({ request, status, reason }: HttpResponse, expect: string[], body: string): string {
  const answer = `${status} ${reason}`.trim();
  // Only whole lines are quoted, since part of a secret could not be masked.
  const lines = body.length <= 1000 ? body : body.slice(0, body.lastIndexOf('\n', 1000) + 1);
  return `${request.method} ${shownUrl(request.url)} answered ${answer}, not ${expect.join(' or ')}\n${lines}`.trimEnd();
}

function checkedUrl(text: string): URL {
  if (isHttpUrl(text)) return new URL(text);
  throw new RunError(`"${shownUrl(text)}" is not an http or https URL`, 'write it as https://host/path');
}

function checkedMethod(method: string): string {
  if (isHttpToken(method)) return method;
  throw new RunError(`"${method}" is not an HTTP method`, 'use one such as GET, POST, PUT, PATCH or DELETE');
}

/** A token read from a file ends in a newline; one inside a value would start another header. */
function headerValue(name: string, text: string): string {
  if (!isHttpToken(name)) throw new RunError(`"${name}" cannot be the name of a header`);
  const value = text.trim();
  if (/[^\P{Cc}\t]/u.test(value)) throw new RunError(`the header ${name} holds a line break or a control character`);
  return bytesOf(value).toString('latin1');
}

const authorities = (context: ActionContext): string[] =>
  ['NODE_EXTRA_CA_CERTS', 'SSL_CERT_FILE'].flatMap((name) => {
    const path = context.values.env(name);
    try {
      return path ? readAtMost(context.localPath(path), MAX_SETTINGS_FILE_MIB).toString() : [];
    } catch (error) {
      throw new RunError(`cannot read ${path}, which ${name} names: ${systemReason(error)}`);
    }
  });
