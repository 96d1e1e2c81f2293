import { statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import type { Arguments } from '../arguments.ts';
import { fail } from '../faults.ts';
import { loaded } from '../optional-modules.ts';
import { isTable, type Value } from '../value.ts';
import { ARITHMETIC } from './arithmetic.ts';
import { COLLECTIONS } from './collections.ts';
import { DATES } from './dates.ts';
import { dumps } from './dumps.ts';
import { DYNGLE } from './dyngle.ts';
import { format, repr, str } from './print.ts';
import { TEXT } from './text.ts';
import { bool, same, typeOf } from './types.ts';

/** Its parts as one path. An absolute part starts it anew. */
function purePath(args: Arguments): string {
  const texts = args.all.map((_, at) => args.text(at));
  const whole = texts.reduce((start, part) => (part.startsWith('/') || !start ? part : `${start}/${part}`));
  const parts = whole.split('/').filter((part) => part && part !== '.');
  return (whole.startsWith('/') ? '/' : '') + parts.join('/') || '.';
}

/** The same, but it must not lead out of the working directory. */
function path(args: Arguments): string {
  const [{ cwd }, whole] = [args.context, purePath(args)];
  const isInside = (resolve(cwd, whole) + sep).startsWith(resolve(cwd).replace(/\/?$/, sep));
  return isInside ? whole : fail(args.call, 'leads out of the working directory');
}

function textOrJson(args: Arguments): string {
  const value = args.value(0);
  return Array.isArray(value) || isTable(value) ? dumps(value) : str(value, args.what(0));
}

const statOf = (args: Arguments) => statSync(resolve(args.context.cwd, args.text(0)), { throwIfNoEntry: false });

/** The functions `Python.NAME`. */
export const PYTHON: Record<string, (args: Arguments) => Value> = {
  ...ARITHMETIC,
  ...COLLECTIONS,
  ...DATES,
  ...DYNGLE,
  ...TEXT,
  str: (args) => str(args.value(0), args.what(0)),
  repr: (args) => repr(args.value(0), args.what(0)),
  format: (args) => format(args.value(0), args.text(1), args.what(0)),
  dumps: (args) =>
    dumps(args.value(0), { sortsKeys: args.value(1) === true, indent: args.has(2) ? args.integer(2) : undefined }),
  textOrJson,
  bool: (args) => bool(args.value(0)),
  equal: (args) => same(args.value(0), args.value(1)),
  type: (args) => typeOf(args.value(0)),
  data: (args) =>
    typeof args.value(0) === 'string' ? loaded('yaml').parseYaml(args.text(0), args.what(0)) : args.value(0),
  path,
  purePath,
  isFile: (args) => statOf(args)?.isFile() ?? false,
  isDir: (args) => statOf(args)?.isDirectory() ?? false,
};
