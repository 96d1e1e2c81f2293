import type { Expr } from '../../../../program/index.ts';
import { TEXT_SHAPES } from '../../../../values/python/text.ts';
import { contains } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import {
  call,
  choice,
  field,
  infix,
  literal,
  method,
  NONE,
  overItems,
  type PythonValue,
  pattern,
  python,
  withKind,
} from '../values/code.ts';
import { ANY, BOOL, common, INT, listOf, STR, tupleOf } from '../values/kinds.ts';
import { itemsOf } from '../values/operations.ts';
import { DATE_METHODS } from './dates.ts';
import { PATH_METHODS } from './paths.ts';
import { binderFor, givenArguments, type Translations } from './signature.ts';

/** One of our methods that does the same. */
const ourMethod =
  (name: string, kind = STR) =>
  (self: PythonValue, ...args: (PythonValue | undefined)[]): PythonValue =>
    method(self, name, kind, ...givenArguments(...args));

export const pythonHelper =
  (name: string, kind = STR) =>
  (...args: (PythonValue | undefined)[]): PythonValue =>
    python(name, kind, ...givenArguments(...args));

const strip =
  (theirs: string, plain: string) =>
  (self: PythonValue, characters?: PythonValue): PythonValue =>
    characters ? python(theirs, STR, self, characters) : method(self, plain, STR);

const matches = (shape: RegExp) => (self: PythonValue) => method(pattern(shape), 'test', BOOL, self);

const hasEnd =
  (name: string) =>
  (self: PythonValue, end: PythonValue): PythonValue =>
    end.kind.is === 'list'
      ? overItems(end, 'some', (item) => method(self, name, BOOL, item), [self])
      : method(self, name, BOOL, end);

function split(self: PythonValue, separator?: PythonValue, most?: PythonValue): PythonValue {
  if (!separator && !most) return call('words', listOf(STR), self);
  const isPlain = separator?.kind.is === 'str' && !most;
  return isPlain
    ? method(self, 'split', listOf(STR), separator)
    : pythonHelper('split', listOf(STR))(self, separator, most);
}

function removeSuffix(self: PythonValue, suffix: PythonValue): PythonValue {
  const end = infix(field(self, 'length'), '-', field(suffix, 'length'));
  return choice(method(self, 'endsWith', BOOL, suffix), method(self, 'slice', STR, 0, end), withKind(self, STR));
}

/** A negative index counts from the end. */
const fromStart = (index: PythonValue, self: PythonValue): PythonValue =>
  Number(index.constant) >= 0
    ? index
    : choice(infix(index, '<', literal(0)), infix(field(self, 'length'), '+', index), index);

export const entriesIn = (self: PythonValue): PythonValue =>
  call('Object.entries', listOf(tupleOf([STR, self.kind.of ?? ANY])), self);

const mayHoldDollar = (part: Expr): boolean =>
  part.kind === 'text' || (part.kind === 'literal' && `${part.value}`.includes('$'));

const METHODS: Translations = {
  upper: ourMethod('toUpperCase'),
  'lower|casefold': ourMethod('toLowerCase'),
  'strip chars?': strip('strip', 'trim'),
  'lstrip chars?': strip('lstrip', 'trimStart'),
  'rstrip chars?': strip('rstrip', 'trimEnd'),
  'split sep? maxsplit?': split,
  'rsplit sep? maxsplit?': pythonHelper('rsplit', listOf(STR)),
  splitlines: pythonHelper('splitlines', listOf(STR)),
  'partition sep': pythonHelper('partition', tupleOf([STR, STR, STR])),
  'rpartition sep': pythonHelper('rpartition', tupleOf([STR, STR, STR])),
  'join iterable': (self: PythonValue, items: PythonValue) => method(itemsOf(items), 'join', STR, self),
  // The native method reads `$1` in a replacement that is written out.
  'replace old new count?': (self: PythonValue, old: PythonValue, fresh: PythonValue, count?: PythonValue) =>
    (count || contains(fresh.expr, mayHoldDollar) ? pythonHelper('replace') : ourMethod('replaceAll'))(
      self,
      old,
      fresh,
      count,
    ),
  'startswith prefix': hasEnd('startsWith'),
  'endswith suffix': hasEnd('endsWith'),
  'removeprefix prefix': (self: PythonValue, start: PythonValue) =>
    choice(
      method(self, 'startsWith', BOOL, start),
      method(self, 'slice', STR, field(start, 'length')),
      withKind(self, STR),
    ),
  'removesuffix suffix': removeSuffix,
  'find sub start?': (self: PythonValue, part: PythonValue, start?: PythonValue) =>
    ourMethod('indexOf', INT)(self, part, start && fromStart(start, self)),
  'rfind sub': ourMethod('lastIndexOf', INT),
  'index value': pythonHelper('index', INT),
  'count value': pythonHelper('count', INT),
  title: pythonHelper('title'),
  capitalize: pythonHelper('capitalize'),
  'zfill width': pythonHelper('zfill'),
  'center width fillchar?': pythonHelper('center'),
  'ljust width fillchar?': ourMethod('padEnd'),
  'rjust width fillchar?': ourMethod('padStart'),
  ...Object.fromEntries(Object.entries(TEXT_SHAPES).map(([names, shape]) => [names, matches(shape)])),
  isupper: matches(/^\P{Ll}*\p{Lu}\P{Ll}*$/u),
  islower: matches(/^\P{Lu}*\p{Ll}\P{Lu}*$/u),
  keys: (self: PythonValue) => call('Object.keys', listOf(STR), self),
  values: (self: PythonValue) => call('Object.values', listOf(self.kind.of), self),
  items: entriesIn,
  'get key default?': (self: PythonValue, key: PythonValue, fallback?: PythonValue) =>
    python('get', common([self.kind.of ?? ANY, (fallback ?? NONE).kind]), ...givenArguments(self, key, fallback)),
  // Of a regex's match, whose parts are its groups.
  'group index?': (self: PythonValue, { constant }: PythonValue = literal(0)) =>
    (typeof constant === 'string' || typeof constant === 'number' ? self.part?.(constant) : undefined) ??
    unsupported('such call of `group()`', 'call it on the match itself, with a number or a name'),
  copy: (self: PythonValue) => self,
  ...DATE_METHODS,
  ...PATH_METHODS,
};

export const applyMethod = binderFor(METHODS, (name) => `method \`${name}()\``);
