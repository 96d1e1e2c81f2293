import { as, type Code, call, choice, code, field, infix, literal, method, NONE, python, walk } from '../code.ts';
import { ANY, BOOL, common, INT, listOf, STR, tupleOf } from '../kinds.ts';
import type { Given } from '../syntax/tree.ts';
import { itemsOf } from '../values.ts';
import { DATE_METHODS } from './dates.ts';
import { formatText } from './format.ts';
import { PATH_METHODS } from './paths.ts';
import { applying, type Library, present, written } from './signature.ts';

/** One of our methods that does the same. */
const ours =
  (name: string, kind = STR) =>
  (self: Code, ...args: (Code | undefined)[]): Code =>
    method(self, name, kind, ...present(...args));

export const helper =
  (name: string, kind = STR) =>
  (...args: (Code | undefined)[]): Code =>
    python(name, kind, ...present(...args));

const strip =
  (theirs: string, plain: string) =>
  (self: Code, characters?: Code): Code =>
    characters ? python(theirs, STR, self, characters) : method(self, plain, STR);

const matches = (pattern: string) => (self: Code) => method(code(`/${pattern}/u`), 'test', BOOL, self);

const hasEnd =
  (name: string) =>
  (self: Code, end: Code): Code =>
    end.kind.is === 'list'
      ? walk(end, 'some', (item) => method(self, name, BOOL, item), [self])
      : method(self, name, BOOL, end);

function split(self: Code, separator?: Code, most?: Code): Code {
  if (!separator && !most) return call('words', listOf(STR), self);
  const isPlain = separator?.kind.is === 'str' && !most;
  return isPlain ? method(self, 'split', listOf(STR), separator) : helper('split', listOf(STR))(self, separator, most);
}

function removeSuffix(self: Code, suffix: Code): Code {
  const end = infix(field(self, 'length'), '-', field(suffix, 'length'));
  return choice(method(self, 'endsWith', BOOL, suffix), method(self, 'slice', STR, '0', end), as(self, STR));
}

/** A negative index counts from the end. */
const fromStart = (index: Code, self: Code): Code =>
  Number(index.constant) >= 0
    ? index
    : choice(infix(index, '<', literal(0)), infix(field(self, 'length'), '+', index), index);

export const entriesIn = (self: Code): Code =>
  call('Object.entries', listOf(tupleOf([STR, self.kind.of ?? ANY])), self);

const METHODS: Library = {
  upper: ours('toUpperCase'),
  'lower|casefold': ours('toLowerCase'),
  'strip chars?': strip('strip', 'trim'),
  'lstrip chars?': strip('lstrip', 'trimStart'),
  'rstrip chars?': strip('rstrip', 'trimEnd'),
  'split sep? maxsplit?': split,
  'rsplit sep? maxsplit?': helper('rsplit', listOf(STR)),
  splitlines: helper('splitlines', listOf(STR)),
  'partition sep': helper('partition', tupleOf([STR, STR, STR])),
  'rpartition sep': helper('rpartition', tupleOf([STR, STR, STR])),
  'join iterable': (self: Code, items: Code) => method(itemsOf(items), 'join', STR, self),
  // Ours reads `$1` in a replacement that is written out.
  'replace old new count?': (self: Code, old: Code, fresh: Code, count?: Code) =>
    (count || fresh.source.includes('$') ? helper('replace') : ours('replaceAll'))(self, old, fresh, count),
  'startswith prefix': hasEnd('startsWith'),
  'endswith suffix': hasEnd('endsWith'),
  'removeprefix prefix': (self: Code, start: Code) =>
    choice(method(self, 'startsWith', BOOL, start), method(self, 'slice', STR, field(start, 'length')), as(self, STR)),
  'removesuffix suffix': removeSuffix,
  'find sub start?': (self: Code, part: Code, start?: Code) =>
    ours('indexOf', INT)(self, part, start && fromStart(start, self)),
  'rfind sub': ours('lastIndexOf', INT),
  'index value': helper('index', INT),
  'count value': helper('count', INT),
  title: helper('title'),
  capitalize: helper('capitalize'),
  'zfill width': helper('zfill'),
  'center width fillchar?': helper('center'),
  'ljust width fillchar?': ours('padEnd'),
  'rjust width fillchar?': ours('padStart'),
  'isdigit|isdecimal|isnumeric': matches('^\\p{Nd}+$'),
  isalpha: matches('^\\p{L}+$'),
  isalnum: matches('^[\\p{L}\\p{N}]+$'),
  isspace: matches('^\\s+$'),
  isupper: matches('^\\P{Ll}*\\p{Lu}\\P{Ll}*$'),
  islower: matches('^\\P{Lu}*\\p{Ll}\\P{Lu}*$'),
  'format *': (self: Code, given: Given<Code>) => formatText(written(self, 'text before `.format`'), given),
  keys: (self: Code) => call('Object.keys', listOf(STR), self),
  values: (self: Code) => call('Object.values', listOf(self.kind.of), self),
  items: entriesIn,
  'get key default?': (self: Code, key: Code, fallback?: Code) =>
    python('get', common([self.kind.of ?? ANY, (fallback ?? NONE).kind]), ...present(self, key, fallback)),
  copy: (self: Code) => self,
  ...DATE_METHODS,
  ...PATH_METHODS,
};

export const applyMethod = applying(METHODS, (name) => `method \`${name}()\``);
