import type { BinaryOperator } from '../../../../program/index.ts';
import { call, list, method } from '../../kit/expr.ts';
import { not, orElse, orNull } from './combine.ts';
import { asList, asNumber, asText, asTexts, EMPTY, isNumeral } from './convert.ts';
import { binary } from './trees.ts';
import { constant, type GoValue, typed } from './value.ts';

export const isNegative = (value: GoValue): GoValue =>
  value.constant === undefined ? typed.boolean(binary(asNumber(value), '<', 0)) : constant(Number(value.constant) < 0);

/** In these tools a number is often text that a command printed, so values of two kinds are compared as text. */
export function equals(a: GoValue, b: GoValue, operator: '===' | '!==' = '==='): GoValue {
  if (a.constant === null || b.constant === null) {
    const other = a.constant === null ? b : a;
    return other.maybe && other.constant !== null
      ? typed.boolean(binary(other, operator, null))
      : constant((other.constant === null) === (operator === '==='));
  }
  const plainly = plainEquality(a, b) ?? plainEquality(b, a);
  if (plainly) return operator === '===' ? plainly : not(plainly);
  const isData = [a, b].some(({ kind }) => kind === 'list' || kind === 'table');
  const convert = isData || (a.kind === b.kind && a.kind !== 'any' && a.kind !== 'text') ? orNull : asText;
  return typed.boolean(binary(convert(a), operator, convert(b)));
}

function plainEquality(value: GoValue, { constant: wanted }: GoValue): GoValue | undefined {
  if (typeof wanted === 'string') return value.isText?.(wanted);
  // Parsed data keeps its spelling, and 1.0 is still 1.
  if (typeof wanted === 'number' && value.kind === 'any')
    return typed.boolean(method(list([wanted, `${wanted}`]), 'includes', orElse(value, EMPTY)));
  if (typeof wanted !== 'boolean' || value.kind !== 'boolean' || value.maybe) return undefined;
  return wanted ? value : not(value);
}

/** Go orders words by their bytes, as Python does; `localeCompare` would put "a" before "B". */
export function compares(a: GoValue, operator: BinaryOperator, b: GoValue): GoValue {
  const isWord = (value: GoValue): boolean => typeof value.constant === 'string' && !isNumeral(value);
  return isWord(a) || isWord(b)
    ? typed.boolean(binary(call('Python.compare', asText(a), asText(b)), operator, 0))
    : typed.boolean(binary(asNumber(a), operator, asNumber(b)));
}

export function includes(whole: GoValue, part: GoValue): GoValue {
  if (whole.kind === 'text') return typed.boolean(method(asText(whole), 'includes', asText(part)));
  const isAlike = whole.kind === 'any' || (whole.item?.kind ?? part.kind) === part.kind;
  return isAlike
    ? typed.boolean(method(asList(whole), 'includes', orElse(part, EMPTY)))
    : typed.boolean(method(asTexts(whole), 'includes', asText(part)));
}
