import type { Expr, HttpAction, Program } from '../../../../program/index.ts';
import { allExpressions, keyOf } from '../../../../program/walk.ts';
import { isNamedRecord } from '../expressions/members.ts';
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

/** It names that field, or hands on a whole record. Only then is an answer parsed, which a shell may have to refuse. */
export function mayReadJson(program: Program): boolean {
  const expressions = allExpressions(program);
  const readsOneField = (expr: Expr): boolean =>
    expr.kind === 'member' && isNamedRecord(expr.object) && ![undefined, 'results'].includes(keyOf(expr));
  const usesWholeRecord = expressions.filter(isNamedRecord).length > expressions.filter(readsOneField).length;
  return usesWholeRecord || expressions.some((expr) => keyOf(expr) === 'json');
}
