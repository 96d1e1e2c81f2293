import type { Expr, ExprOf } from '../program/index.ts';

/** The expression as a person would write it, for messages and for `scc convert`. */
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
      return templateString(expr.parts);
    case 'list':
      return `[${series(expr.items)}]`;
    case 'table':
      return expr.entries.length > 0 ? `{ ${expr.entries.map(entry).join(', ')} }` : '{}';
    case 'spread':
      return `...${describe(expr.value)}`;
    case 'member':
      return access(expr, plainKey(expr.key) ?? `[${describe(expr.key)}]`);
    case 'call':
      return `${expr.name}(${series(expr.args)})`;
    case 'method':
      return access(expr, `${expr.name}(${series(expr.args)})`);
    case 'unary':
      return expr.operator.replace('typeof', '$& ') + operand(expr.operand);
    case 'binary':
      return `${side(expr.left, expr.operator, true)} ${expr.operator} ${side(expr.right, expr.operator, false)}`;
    case 'conditional':
      return `${branch(expr.test)} ? ${branch(expr.yes)} : ${describe(expr.no)}`;
    case 'regex':
      return `/${expr.pattern}/${expr.flags}`;
    case 'arrow':
      return arrow(expr.parameters, expr.body);
    case 'let':
      return `(${arrow([expr.name], expr.body)})(${describe(expr.value)})`;
    case 'filled':
      return describe(expr.value);
  }
}

const series = (items: Expr[]): string => items.map(describe).join(', ');

const textOf = (expr: Expr): string | undefined =>
  expr.kind === 'literal' && typeof expr.value === 'string' ? expr.value : undefined;

const plainKey = (key: Expr): string | undefined => /^[a-z_]\w*$/i.exec(textOf(key) ?? '')?.[0];

function templateString(parts: Expr[]): string {
  const written = parts.map((part, index) => {
    const text = textOf(part);
    // Two texts side by side would read back as one.
    const followsText = index > 0 && textOf(parts[index - 1] as Expr) !== undefined;
    return text === undefined || followsText ? `\${${describe(part)}}` : inBackticks(text);
  });
  return `\`${written.join('')}\``;
}

/** A `$` at the end is escaped too, since the next part may start with `{`. */
const inBackticks = (text: string): string =>
  JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|`|\$(?=\{|$)/g, (mark) => (mark === '\\"' ? '"' : mark.length > 1 ? mark : `\\${mark}`));

function entry({ key, value }: ExprOf<'table'>['entries'][number]): string {
  if (!key) return describe(value);
  const name = plainKey(key) ?? (textOf(key) === undefined ? `[${describe(key)}]` : describe(key));
  return `${name}: ${describe(value)}`;
}

/** One `?.` would cover the rest of a chain, so parentheses end it before a link that is not optional. */
function access({ object, optional }: ExprOf<'member' | 'method'>, link: string): string {
  const isInOptionalChain = 'optional' in object && object.optional;
  const head = isInOptionalChain && !optional ? `(${describe(object)})` : operand(object);
  return head + (optional ? '?.' : link.startsWith('[') ? '' : '.') + link;
}

function arrow(parameters: string[], body: Expr): string {
  const head = parameters.join(', ');
  const result = describe(body);
  return `${/^\w+$/.test(head) ? head : `(${head})`} => ${result.startsWith('{') ? `(${result})` : result}`;
}

const isNumber = (expr: Expr): boolean => expr.kind === 'literal' && typeof expr.value === 'number';

/** What stands before a `.` or after a sign. */
const operand = (expr: Expr): string =>
  ['binary', 'conditional', 'unary'].includes(expr.kind) || isNumber(expr) ? `(${describe(expr)})` : describe(expr);

const branch = (expr: Expr): string => (expr.kind === 'conditional' ? `(${describe(expr)})` : describe(expr));

/** Operators from the loosest. The rare ones have no rank, and so always get parentheses. */
const RANKS = [/^\|\|$/, /^&&$/, /^[=!]==$/, /^([<>]=?|in)$/, /^[+-]$/, /^[*/%]$/];

const rank = (operator: string): number => RANKS.findIndex((pattern) => pattern.test(operator));

function side(expr: Expr, outer: string, isLeft: boolean): string {
  if (expr.kind === 'unary' || isNumber(expr)) {
    const written = describe(expr);
    return outer === '**' && /^\D/.test(written) ? `(${written})` : written;
  }
  if (expr.kind !== 'binary') return operand(expr);
  const isChain = isLeft && expr.operator === '??' && outer === '??';
  const isBare = isChain || (rank(outer) >= 0 && rank(expr.operator) + Number(isLeft) > rank(outer));
  return isBare ? describe(expr) : operand(expr);
}
