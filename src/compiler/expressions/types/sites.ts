import type { Expr, InputShape } from '../../../program/index.ts';
import { own } from '../../../values/operators.ts';
import type { ExpectedExpression } from '../../check/contracts.ts';
import type { Judge } from './judge.ts';
import type { Need } from './needs.ts';
import { writtenFields } from './shapes.ts';

export function checkSite({ expr, expected }: ExpectedExpression, judge: Judge): void {
  if (typeof expected !== 'string') checkInput(expr, expected, judge);
  else if (expected === 'number') judge.need(expr, 'operand', 'shell arithmetic');
  else if (expected === 'items') for (const item of expr.kind === 'list' ? expr.items : []) judge.need(item, 'words');
  else if (expected !== 'any') judge.need(expr, expected);
}

const INPUT_NEEDS: Record<Exclude<InputShape['type'], 'any'>, Need> = {
  string: 'text',
  path: 'text',
  integer: 'quantity',
  number: 'quantity',
  boolean: 'flag',
  list: 'list',
  object: 'table',
};

/** Text fits every input, since it is converted as `--var` would be. */
function checkInput(expr: Expr, shape: InputShape, judge: Judge): void {
  if (shape.type === 'any' || expr.type?.is === 'string' || !judge.need(expr, INPUT_NEEDS[shape.type])) return;
  if (expr.kind === 'list' && shape.items) for (const item of expr.items) checkInput(item, shape.items, judge);
  if (expr.kind !== 'table') return;
  for (const [name, value] of writtenFields(expr) ?? []) {
    const field = own(shape.properties ?? {}, name);
    if (field) checkInput(value, field, judge);
  }
}
