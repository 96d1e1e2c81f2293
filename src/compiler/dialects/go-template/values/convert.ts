import type { Expr } from '../../../../program/index.ts';
import { call, list, literal, member, method } from '../../kit/expr.ts';
import { listOf, orElse, tableOf } from './combine.ts';
import { binary, chain, functionAsArrow } from './trees.ts';
import { constant, type GoValue, spellingOf, typed, withinLimit } from './value.ts';

export const EMPTY = constant('');

/** As a hole takes it: numbers and booleans stay what they are. Go writes a list as `[a b]`. */
export function printable(value: GoValue): GoValue {
  if (value.kind === 'list')
    return typed.text(chain('+', [literal('['), method(asList(value), 'join', ' '), literal(']')]));
  if (value.kind !== 'table' && !value.mixed) return orElse(value, EMPTY);
  return typed.text(value.maybe || value.mixed ? call('String', orElse(value, EMPTY)) : call('toJson', value));
}

export function asText(value: GoValue): GoValue {
  const printed = printable(value);
  if (printed.kind === 'text') return printed;
  const spelling = printed.constant === undefined ? undefined : spellingOf(printed);
  return spelling === undefined ? typed.text(call('String', printed)) : constant(spelling);
}

export function asNumber(value: GoValue): GoValue {
  const present = orElse(value, constant(0));
  if (present.kind === 'number') return present;
  return isNumeral(present) ? constant(Number(present.constant)) : typed.number(call('Number', present));
}

export const isNumeral = (value: GoValue): boolean => /^-?\d+(\.\d+)?$/.test(String(value.constant));

/** Text is read as JSON or YAML, since that is how a list gets through a template. */
export function asList(value: GoValue): GoValue {
  if (value.kind === 'text') return typed.list(binary(call('parseYaml', asText(value)), '??', list([])));
  return { ...orElse(value, listOf([])), kind: 'list', item: value.item };
}

export const asTexts = (value: GoValue): GoValue =>
  typed.texts(method(asList(value), 'map', functionAsArrow('String')));

export const asTable = (value: GoValue): GoValue => ({ ...orElse(value, tableOf(new Map())), kind: 'table' });

export function joined(pieces: GoValue[]): GoValue {
  const parts: GoValue[] = [];
  for (const part of pieces.flatMap((piece) => piece.parts ?? printable(piece))) {
    const last = parts.at(-1);
    if (part.constant === undefined) parts.push(part);
    else if (last?.constant === undefined) parts.push(asText(part));
    else parts[parts.length - 1] = constant(`${last.constant}${asText(part).constant}`);
  }
  const kept = parts.filter((part) => part.constant !== '');
  if (kept.length < 2) return withinLimit(asText(kept[0] ?? EMPTY));
  return withinLimit({ kind: 'text', parts: kept, expr: { kind: 'text', parts: kept.map((part) => part.expr) } });
}

export function lengthOf(value: GoValue): GoValue {
  const keyCount = (of: GoValue): Expr => member(call('Object.keys', of), 'length');
  if (value.constant === null) return constant(0);
  if (value.kind === 'table') return typed.count(keyCount(asTable(value)));
  if (value.kind !== 'any') return typed.count(member(value.kind === 'list' ? asList(value) : asText(value), 'length'));
  const present = orElse(value, EMPTY);
  return typed.count(binary(member(present, 'length'), '??', keyCount(present)));
}
