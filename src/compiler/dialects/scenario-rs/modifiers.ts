import type { Expr } from '../../../program/index.ts';
import { DATE_TOKENS } from '../../../values/dates.ts';
import { binary, call, conditional, method, unary } from '../kit/expr.ts';

/** What `{NAME:variable}` makes of the variable's value. */
export const MODIFIERS = new Map<string, (value: Expr) => Expr>([
  ...['basename', 'stem', 'ext', 'uppercase', 'lowercase', 'base64', 'trim'].map(
    (name) => [name, (value: Expr) => call(name, value)] as const,
  ),
  ['dir', (path) => conditional(isBareName(path), '', call('dir', path))],
  ['abspath', (path) => call('realpath', path)],
]);

const isBareName = (path: Expr): Expr =>
  binary(binary(call('dir', path), '===', '.'), '&&', unary('!', method(path, 'startsWith', './')));

const DATE_TOKEN = new RegExp(`%.|${Object.keys(DATE_TOKENS).join('|')}`, 'g');

/** scenario-rs turns its tokens into strftime's codes, so codes that are written out work too. */
export function formattedNow(format: string): Expr {
  if (!format.includes('%')) return call('now', format);
  const codes = format.replace(DATE_TOKEN, (token) => DATE_TOKENS[token] ?? token);
  return call('strftime', codes);
}
