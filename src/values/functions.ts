import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, parse, resolve } from 'node:path';
import type { Arguments, Implementation } from './arguments.ts';
import { bytesOf, textOf } from './bytes.ts';
import { fromText, NO } from './convert.ts';
import { RunError } from './errors.ts';
import { fail, isMissing, misfit, type Subject } from './faults.ts';
import { parseJson, toJson } from './json.ts';
import { asExact, asNumber, fromBigInt, isNumeric } from './numbers.ts';
import { asList, calculate, compare, equal } from './operators.ts';
import { loaded, loadedModules } from './optional-modules.ts';
import { systemReason } from './system-reason.ts';
import { toText } from './text.ts';
import type { Value } from './value.ts';

const ofText =
  (change: (text: string) => Value): Implementation =>
  (args) =>
    change(args.text(0));

const generated =
  (make: Implementation): Implementation =>
  (args) =>
    args.context.generate?.(args.call, () => make(args)) ?? make(args);

const MATH = 'abs ceil floor round trunc sign sqrt cbrt pow exp log log2 log10 hypot sin cos tan asin acos atan atan2';

/** Every function that an expression or a template can call. */
export const FUNCTIONS: Record<string, Implementation> = {
  basename: ofText(basename),
  stem: ofText((path) => parse(path).name),
  // An empty path stays empty, or `{dir:x}/*` would quietly mean `./*`.
  dir: ofText((path) => path && dirname(path)),
  ext: ofText((path) => extname(path).slice(1)),
  abspath: absolutePath,
  realpath: (args) => (existsSync(absolutePath(args)) ? realpathSync(absolutePath(args)) : absolutePath(args)),
  uppercase: ofText((text) => text.toUpperCase()),
  lowercase: ofText((text) => text.toLowerCase()),
  trim: ofText((text) => text.trim()),
  sql: ofText((text) => `'${text.replaceAll("'", "''")}'`),
  base64: ofText((text) => bytesOf(text).toString('base64')),
  fromBase64: (args) =>
    /^[\w+/\s-]*=?=?\s*$/.test(args.text(0))
      ? textOf(Buffer.from(args.text(0), 'base64'))
      : fail(args.what(0), 'is not base64'),
  sha256: ofText((text) => loaded('crypto').createHash('sha256').update(bytesOf(text)).digest('hex')),
  words: (args) => [args.value(0)].flat().flatMap((item) => toText(item, args.what(0)).match(/[^ \t-\r]+/g) ?? []),
  optional: (args) => args.value(0) ?? '',
  env: (args) =>
    args.context.env(args.text(0)) ??
    fail(
      `the environment variable ${args.text(0)}`,
      'is not set',
      `set it, or write \${{ env.${args.text(0)} ?? "" }}`,
    ),
  fail: ofText((message) => {
    throw new RunError(message);
  }),
  uuid: generated(() => (loadedModules.crypto ?? globalThis.crypto).randomUUID()),
  now: generated((args) => loaded('dates').formatDate(new Date(), args.has(0) ? args.text(0) : undefined)),
  strftime: generated(ofText((format) => loaded('dates').strftime(new Date(), format))),
  json,
  toJson: json,
  toYaml: (args) => loaded('yaml').toYaml(present(args)),
  toToml: (args) => loaded('toml').toToml(args.table(0), args.what(0)),
  parseJson: (args) => parseJson(args.text(0), args.what(0)),
  parseYaml: parser((text, what) => loaded('yaml').parseYaml(text, what)),
  parseToml: parser((text, what) => loaded('toml').parseToml(text, what)),
  String: (args) => toText(args.value(0), args.what(0)),
  Number: (args) => numberFrom(args.value(0), args.what(0)),
  Boolean: (args) => {
    const value = args.value(0);
    if (typeof value === 'string' && NO.test(value))
      fail(args.call, `would be true for "${value}"`, 'compare the text');
    return isTruthy(value);
  },
  truthy: (args) => isTruthy(args.value(0)),
  parseInt: (args) => Number.parseInt(args.text(0), args.has(1) ? args.integer(1) : undefined),
  parseFloat: ofText(Number.parseFloat),
  encodeURIComponent: ofText(encodeURIComponent),
  decodeURIComponent: ofText(decodeURIComponent),
  range,
  sum: (args) =>
    args.list(0).reduce((total, item) => calculate('+', total, item, [args.call, 'an item of a sum', args.call]), 0),
  exists: (args) => existsSync(absolutePath(args)),
  readFile,
  inventory: (args) => args.context.hosts?.(args.text(0)) ?? [],
  'Array.isArray': (args) => Array.isArray(args.value(0)),
  'Number.isInteger': (args) => isNumeric(args.value(0)) && Number.isInteger(args.number(0)),
  'Object.keys': (args) => Object.keys(args.table(0)),
  'Object.values': (args) => Object.values(args.table(0)),
  'Object.entries': (args) => Object.entries(args.table(0)),
  'Object.hasOwn': (args) => Object.hasOwn(args.table(0), args.text(1)),
  'Object.fromEntries': (args) =>
    Object.fromEntries(
      args.list(0).map((entry) => {
        const [key, value] = asList(entry, 'an entry');
        return [toText(key, 'the key of an entry'), value];
      }),
    ),
  'Math.min': (args) => extreme(args, -1),
  'Math.max': (args) => extreme(args, 1),
  ...Object.fromEntries(
    MATH.split(' ').map((name): [string, Implementation] => [
      `Math.${name}`,
      (args) => Math[name as 'hypot'](...args.all.map(({ value, expr }) => asNumber(value, expr))),
    ]),
  ),
};

const isTruthy = (value: Value): boolean => !!value && !equal(value, 0);

/** `null` is data that can be written out; an unset value is not. */
const present = (args: Arguments): Value =>
  args.value(0) === undefined ? misfit(args.what(0), 'set', undefined) : args.value(0);

function json(args: Arguments): string {
  return toJson(present(args), args.has(1) ? Math.min(args.integer(1), 10) : 0);
}

/** A second argument is the result for text that cannot be parsed. */
function parser(parseText: (text: string, what: Subject) => Value): Implementation {
  return (args) => {
    const text = args.text(0);
    try {
      return parseText(text, args.what(0));
    } catch (error) {
      if (!args.has(1) || !(error instanceof RunError)) throw error;
      return args.value(1);
    }
  };
}

function numberFrom(value: Value, what: Subject): Value {
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'string') {
    return /^0(x[\da-f]+|o[0-7]+|b[01]+)$/i.test(value) ? fromBigInt(BigInt(value)) : fromText(value, 'number', what);
  }
  const exact = asExact(value, what);
  return typeof exact === 'bigint' ? fromBigInt(exact) : exact;
}

function extreme(args: Arguments, sign: number): Value {
  let best = args.value(0);
  for (const { value, expr } of args.all) if (compare(value, best, expr, expr) === sign) best = value;
  return isMissing(best) ? fail(args.call, 'has no numbers to choose from') : best;
}

function range(args: Arguments): number[] {
  const [start, end] = args.has(1) ? [args.integer(0), args.integer(1)] : [0, args.integer(0)];
  const step = (args.has(2) ? args.integer(2) : 1) || fail(args.call, 'has a step of 0');
  const length = Math.ceil((end - start) / step);
  args.limit(length, 'items', 1_000_000);
  return Array.from({ length }, (_, index) => start + index * step);
}

function absolutePath(args: Arguments): string {
  const path = args.text(0).replace(/^~(?=\/|$)/, (tilde) => process.env.HOME ?? tilde);
  return path && resolve(args.context.cwd, path);
}

function readFile(args: Arguments): string {
  const path = absolutePath(args);
  try {
    const stats = statSync(path);
    if (!stats.isFile()) fail(path, 'is not a file');
    args.limit(stats.size, 'bytes');
    return new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(path));
  } catch (error) {
    if (error instanceof RunError) throw error;
    const reason = error instanceof TypeError ? 'it is not UTF-8 text' : systemReason(error);
    fail(args.call, `cannot read ${path}: ${reason}`);
  }
}
