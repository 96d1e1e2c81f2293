// How a value becomes a part of a text, arguments, or a program's input.
import { interpreted } from '../python/interpreted.ts';
import {
  call,
  choice,
  infix,
  literal,
  method,
  type PythonValue,
  prefix,
  python,
  withKind,
} from '../python/values/code.ts';
import { listOf, STR } from '../python/values/kinds.ts';
import { printed } from '../python/values/operations.ts';

export const isData = ({ kind }: PythonValue): boolean => kind.is === 'list' || kind.is === 'dict';

export const mayBeData = (value: PythonValue): boolean => value.kind.is === 'any' || isData(value);

/** In Dyngle 2, data inside a longer text is JSON. */
export const inText = (value: PythonValue): PythonValue =>
  mayBeData(value) ? python('textOrJson', STR, value) : value;

/** In Dyngle 2, a word that is one value and no more is trimmed, and data there is several words. */
export function asWords(value: PythonValue): PythonValue {
  if (mayBeData(value)) return python('argv', listOf(STR), value);
  return value.kind.is === 'str' ? method(value, 'trim', STR) : printed(value);
}

/** Text stays as it is. */
export function asYaml(value: PythonValue): PythonValue {
  const { is } = value.kind;
  if (is === 'str') return value;
  if (is === 'int' || is === 'bool') return infix(call('String', STR, value), '+', literal('\n'), STR);
  const written = interpreted('filter', 'to_nice_yaml', value, { args: [literal(2)] });
  return withKind(
    is === 'any' ? choice(infix(prefix('typeof', value), '===', 'string'), value, written) : written,
    STR,
  );
}

/** What `->` gave a program before Dyngle 2. */
export const asJsonOrText = (value: PythonValue): PythonValue =>
  mayBeData(value) ? call('String', STR, value) : printed(value);
