import { call, list, method, table, unary } from '../../kit/expr.ts';
import { choice, logical, not, orElse, orNull } from './combine.ts';
import { asNumber, asText, EMPTY, lengthOf } from './convert.ts';
import { binary } from './trees.ts';
import { constant, type GoValue, typed } from './value.ts';

type TruthTest = (value: GoValue) => GoValue;

/** Tests the operands of `and` and `or` in place of their result. Each is tested once, however often it is used. */
function throughLogic(test: TruthTest): TruthTest {
  const known = new WeakMap<GoValue, GoValue>();
  return function truth(value): GoValue {
    const { logic } = value;
    const result = known.get(value) ?? (logic ? logical(logic.operator, logic.operands.map(truth)) : test(value));
    known.set(value, result);
    return result;
  };
}

/** Go's truth: anything but false, 0, and what is empty or missing. */
export const truthOf = throughLogic((value) => {
  if (value.constant !== undefined) return constant(Boolean(value.constant));
  if (value.kind === 'boolean') return orElse(value, constant(false));
  if (value.kind === 'text') return typed.boolean(binary(asText(value), '!==', ''));
  if (value.kind === 'number') return typed.boolean(binary(asNumber(value), '!==', 0));
  if (value.kind !== 'any') return typed.boolean(binary(lengthOf(value), '>', 0));
  return typed.boolean(unary('!', method(list([false, 0, '', list([]), table([])]), 'includes', orElse(value, EMPTY))));
});

/** JavaScript's truth, in which an empty list or table is true. */
export const truthy = throughLogic((value) => {
  const isScalar = value.kind !== 'any' && value.kind !== 'list' && value.kind !== 'table';
  return isScalar || value.constant === null ? truthOf(value) : typed.boolean(call('truthy', orNull(value)));
});

/** A condition is judged by the text that it renders to, so there "false" is false. */
export function renderedTruthOf(value: GoValue): GoValue {
  if (value.logic?.operator === '&&') {
    const { operands } = value.logic;
    return logical('&&', [...operands.slice(0, -1).map(truthOf), ...operands.slice(-1).map(renderedTruthOf)]);
  }
  if (value.kind !== 'text' && value.kind !== 'any') return truthOf(value);
  const falsehoods = ['', 'false', '0', ...(value.kind === 'any' ? ['[]', '{}'] : [])];
  if (value.constant !== undefined)
    return constant(!falsehoods.includes(`${value.constant ?? ''}`.trim().toLowerCase()));
  const word = method(method(asText(value), 'trim'), 'toLowerCase');
  return not(typed.boolean(method(list(falsehoods), 'includes', word)));
}

/** The first of these that is true, or else the last. */
export const firstTrue = (values: GoValue[], truth = truthOf): GoValue =>
  values.reduceRight((rest, value) => {
    const present = value.kind === 'text' ? asText(value) : orElse(value, rest);
    return { ...choice(truth(value), present, rest), maybe: rest.maybe };
  });
