import * as tree from '../../kit/expr.ts';
import { call, code, field, infix, literal, method, type PythonValue, prefix, python, withKind } from './code.ts';
import { ANY, BOOL, INT, isNumber, listOf, STR } from './kinds.ts';

/** Whether Python takes it for true. */
export function truth(value: PythonValue): PythonValue {
  const { is } = value.kind;
  if (is === 'bool') return value;
  if (is === 'str') return infix(value, '!==', literal(''));
  if (is === 'list') return infix(field(value, 'length'), '>', literal(0));
  return isNumber(value.kind) ? infix(value, '!==', literal(0)) : python('bool', BOOL, value);
}

export const negated = (test: PythonValue): PythonValue => prefix('!', test);

/** What to put in a hole or a template string so that it comes out as Python's `str`. */
export function printed(value: PythonValue): PythonValue {
  const { is, parts } = value.kind;
  if (value.isSpelled || ['str', 'int', 'path', 'date', 'datetime'].includes(is)) return value;
  if (is === 'timedelta') return python('duration', STR, value);
  const text = python('str', STR, value);
  if (!parts) return text;
  return joined(['(', method(text, 'slice', STR, 1, -1), parts.length === 1 ? ',)' : ')']);
}

/** Python's `str`. */
export function text(value: PythonValue): PythonValue {
  const shown = printed(value);
  if (shown.kind.is === 'str') return shown;
  return shown.isSpelled || shown.kind.is === 'int' ? call('String', STR, shown) : withKind(shown, STR);
}

export function joined(all: (string | PythonValue)[]): PythonValue {
  const parts = all.filter((part) => part !== '');
  const [first] = parts;
  if (parts.every((part) => typeof part === 'string')) return literal(parts.join(''));
  if (parts.length === 1 && typeof first === 'object') return text(first);
  return code(tree.text(...parts.map((part) => (typeof part === 'string' ? part : printed(part).expr))), STR);
}

/** The list that `for` goes through. */
export function itemsOf(value: PythonValue): PythonValue {
  const { is, of } = value.kind;
  if (is === 'list') return { ...withKind(value, listOf(of)), items: value.items };
  return is === 'dict'
    ? call('Object.keys', listOf(STR), value)
    : python('list', listOf(is === 'str' ? STR : ANY), value);
}

export const lengthOf = (value: PythonValue): PythonValue =>
  value.kind.is === 'list' ? field(value, 'length', INT) : python('len', INT, value);

/** `value[key]` */
export function itemOf(value: PythonValue, key: PythonValue): PythonValue {
  const { constant } = key;
  const { is, of, parts, fields } = value.kind;
  const known = typeof constant === 'string' || typeof constant === 'number' ? value.part?.(constant) : undefined;
  if (known) return known;
  // A native expression would take `length` for the size of a list.
  if (typeof constant === 'string' && constant !== 'length') return field(value, constant, fields?.get(constant));
  const kind = is === 'str' ? STR : (typeof constant === 'number' && parts?.at(constant)) || of || ANY;
  if (typeof constant !== 'number' || (is !== 'list' && is !== 'str')) return python('item', kind, value, key);
  return constant < 0 ? method(value, 'at', kind, key) : field(value, key, kind);
}

export function sliceOf(value: PythonValue, [start, end, step]: (PythonValue | undefined)[]): PythonValue {
  const kind = value.kind.is === 'list' ? listOf(value.kind.of) : value.kind;
  if (step || [start, end].some((bound) => bound && bound.kind.is !== 'int'))
    return python('slice', kind, value, ...[start, end, step].map((bound) => bound ?? null));
  return start || end ? method(value, 'slice', kind, start ?? 0, ...(end ? [end] : [])) : withKind(value, kind);
}

/** `format(value, spec)` */
export const inFormat = (value: PythonValue, spec: PythonValue): PythonValue =>
  python(value.kind.is.startsWith('date') ? 'strftime' : 'format', STR, value, spec);
