import type { Expr } from './expression.ts';

/** The same node with each operand changed, in the order in which they are written. A node without any is kept. */
export function mapOperands(expr: Expr, change: (operand: Expr) => Expr): Expr {
  const each = (operands: Expr[]): Expr[] => operands.map((operand) => change(operand));
  switch (expr.kind) {
    case 'literal':
    case 'variable':
    case 'builtin':
    case 'parameter':
    case 'regex':
      return expr;
    case 'text':
      return { ...expr, parts: each(expr.parts) };
    case 'list':
      return { ...expr, items: each(expr.items) };
    case 'table':
      return {
        ...expr,
        entries: expr.entries.map(({ key, value }) => ({ ...(key && { key: change(key) }), value: change(value) })),
      };
    case 'spread':
    case 'filled':
      return { ...expr, value: change(expr.value) };
    case 'member':
      return { ...expr, object: change(expr.object), key: change(expr.key) };
    case 'call':
      return { ...expr, args: each(expr.args) };
    case 'method':
      return { ...expr, object: change(expr.object), args: each(expr.args) };
    case 'unary':
      return { ...expr, operand: change(expr.operand) };
    case 'binary':
      return { ...expr, left: change(expr.left), right: change(expr.right) };
    case 'conditional':
      return { ...expr, test: change(expr.test), yes: change(expr.yes), no: change(expr.no) };
    case 'arrow':
      return { ...expr, body: change(expr.body) };
    case 'let':
      return { ...expr, body: change(expr.body), value: change(expr.value) };
  }
}
