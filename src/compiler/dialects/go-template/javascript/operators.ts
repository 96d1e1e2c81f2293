import { choice, logical, orElse } from '../values/combine.ts';
import { compares, equals } from '../values/compare.ts';
import { asNumber, asTable, asText, joined } from '../values/convert.ts';
import { binary } from '../values/trees.ts';
import { firstTrue, truthy } from '../values/truth.ts';
import { constant, type GoValue, typed } from '../values/value.ts';

function logic(operator: '&&' | '||', a: GoValue, b: GoValue): GoValue {
  if (a.kind === 'boolean' && b.kind === 'boolean') return logical(operator, [truthy(a), truthy(b)]);
  const value = operator === '||' ? firstTrue([a, b], truthy) : choice(truthy(a), b, a);
  return { ...value, logic: { operator, operands: [a, b] } };
}

function plus(a: GoValue, b: GoValue): GoValue {
  if (a.kind === 'text' || b.kind === 'text') return joined([a, b]);
  const [x, y] = [orElse(a, constant(0)), orElse(b, constant(0))];
  return (a.kind === 'number' && b.kind === 'number' ? typed.number : typed.any)(binary(x, '+', y));
}

const COMPARISONS = ['<', '<=', '>', '>='] as const;
const ARITHMETIC = ['-', '*', '/', '%', '**', '&', '|', '^', '<<', '>>', '>>>'] as const;

/** Nothing for an operator that has no translation. */
export function operate(operator: string, a: GoValue, b: GoValue): GoValue | undefined {
  if (operator === '&&' || operator === '||') return logic(operator, a, b);
  if (operator === '??') return orElse(a, b);
  if (/^[=!]==?$/.test(operator)) return equals(a, b, operator.startsWith('!') ? '!==' : '===');
  if (operator === 'in') return typed.boolean(binary(asText(a), 'in', asTable(b)));
  if (operator === '+') return plus(a, b);
  const comparison = COMPARISONS.find((known) => known === operator);
  if (comparison) return compares(a, comparison, b);
  const arithmetic = ARITHMETIC.find((known) => known === operator);
  return arithmetic && typed.number(binary(asNumber(a), arithmetic, asNumber(b)));
}
