import type { Expr } from '../program/index.ts';

/** The expression as an operator would write it, for messages. */
export function describe(expr: Expr): string {
  switch (expr.kind) {
    case 'literal':
      return expr.spelling ?? JSON.stringify(expr.value);
    case 'variable':
    case 'builtin':
    case 'parameter':
      // A hole lifted out of a defined variable is known to the operator by that variable's name.
      return expr.name.replace(/#.*/, '');
    case 'text':
      return `\`${expr.parts.map((part) => (part.kind === 'literal' ? part.value : `\${${describe(part)}}`)).join('')}\``;
    case 'list':
      return `[${series(expr.items)}]`;
    case 'table':
      return `{ ${expr.entries.map(({ key, value }) => (key ? `${plainKey(key) ?? `[${describe(key)}]`}: ` : '') + describe(value)).join(', ')} }`;
    case 'spread':
      return `...${describe(expr.value)}`;
    case 'member': {
      const name = plainKey(expr.key);
      return `${operand(expr.object)}${expr.optional ? '?.' : name ? '.' : ''}${name ?? `[${describe(expr.key)}]`}`;
    }
    case 'call':
      return `${expr.name}(${series(expr.args)})`;
    case 'method':
      return `${operand(expr.object)}${expr.optional ? '?.' : '.'}${expr.name}(${series(expr.args)})`;
    case 'unary':
      return expr.operator.replace('typeof', '$& ') + operand(expr.operand);
    case 'binary':
      return `${side(expr.left, expr.operator, true)} ${expr.operator} ${side(expr.right, expr.operator, false)}`;
    case 'conditional':
      return `${side(expr.test, '||', true)} ? ${describe(expr.yes)} : ${describe(expr.no)}`;
    case 'regex':
      return `/${expr.pattern}/${expr.flags}`;
    case 'arrow':
      return `${expr.parameters.length === 1 ? expr.parameters : `(${expr.parameters.join(', ')})`} => ${describe(expr.body)}`;
    case 'filled':
      return describe(expr.value);
  }
}

const series = (items: Expr[]): string => items.map(describe).join(', ');

const plainKey = (key: Expr): string | undefined =>
  key.kind === 'literal' && typeof key.value === 'string' && /^[a-z_]\w*$/i.test(key.value) ? key.value : undefined;

const operand = (expr: Expr): string =>
  ['binary', 'conditional', 'unary'].includes(expr.kind) ? `(${describe(expr)})` : describe(expr);

/** Operators from the loosest. The rare ones have no rank, and so always get parentheses. */
const RANKS = [/^\|\|$/, /^&&$/, /^[=!]==$/, /^([<>]=?|in)$/, /^[+-]$/, /^[*/%]$/];

const rank = (operator: string): number => RANKS.findIndex((pattern) => pattern.test(operator));

function side(expr: Expr, outer: string, isLeft: boolean): string {
  const isBare =
    (expr.kind === 'unary' && outer !== '**') ||
    (expr.kind === 'binary' && rank(outer) >= 0 && rank(expr.operator) + Number(isLeft) > rank(outer));
  return isBare ? describe(expr) : operand(expr);
}
