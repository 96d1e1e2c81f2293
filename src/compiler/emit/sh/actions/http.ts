import type { Expr, HttpAction } from '../../../../program/index.ts';
import { quote } from '../words.ts';
import type { Emit } from './emit.ts';

export const emit: Emit<HttpAction> = ({ method, url, headers = [], body, json, expect }, code) => {
  const content: Expr | undefined = json ? { kind: 'call', name: 'toJson', args: [json], at: json.at } : body;
  code.run(
    'http_request',
    code.text(method),
    code.text(url),
    quote(expect.join(' ')),
    ...(content ? ['1', code.text(content)] : ["''", "''"]),
    ...(json ? ['content-type', 'application/json'] : []),
    ...headers.flatMap(({ name, value }) => [quote(name), code.text(value)]),
  );
};
