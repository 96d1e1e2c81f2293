import { type Code, choice, constant, js, logical, orElse, orNull } from '../values/code.ts';
import { asNumber, asTable, asText, compares, equals, firstTrue, joined, truthOf } from '../values/convert.ts';

/** JavaScript's truth, in which an empty list or table is true. */
export function truthy(code: Code): Code {
  if (code.logic) return logical(code.logic.operator, code.logic.operands.map(truthy));
  const isScalar = code.kind !== 'any' && code.kind !== 'list' && code.kind !== 'table';
  return isScalar || code.constant === null ? truthOf(code) : js.boolean`truthy(${orNull(code)})`;
}

function logic(operator: '&&' | '||', a: Code, b: Code): Code {
  if (a.kind === 'boolean' && b.kind === 'boolean') return logical(operator, [truthy(a), truthy(b)]);
  const value = operator === '||' ? firstTrue([a, b], truthy) : choice(truthy(a), b, a);
  return { ...value, logic: { operator, operands: [a, b] } };
}

function plus(a: Code, b: Code): Code {
  if (a.kind === 'text' || b.kind === 'text') return joined([a, b]);
  const [x, y] = [orElse(a, constant(0)), orElse(b, constant(0))];
  return (a.kind === 'number' && b.kind === 'number' ? js.number : js.any)`${x} + ${y}`;
}

export function operate(operator: string, a: Code, b: Code): Code | undefined {
  if (operator === '&&' || operator === '||') return logic(operator, a, b);
  if (operator === '??') return orElse(a, b);
  if (/^[=!]==?$/.test(operator)) return equals(a, b, operator.startsWith('!') ? '!==' : '===');
  if (/^[<>]=?$/.test(operator)) return compares(a, operator, b);
  if (operator === 'in') return js.boolean`${asText(a)} in ${asTable(b)}`;
  if (operator === '+') return plus(a, b);
  return /^([-*/%&|^]|\*\*|<<|>>>?)$/.test(operator) ? js.number`${asNumber(a)} ${operator} ${asNumber(b)}` : undefined;
}
