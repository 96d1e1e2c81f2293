// The tests of a task's result, and of this machine's paths.
import { lstatSync, type Stats, statSync } from 'node:fs';
import { mistake } from '../../jinja/errors.ts';
import type { JinjaSignatures } from '../../jinja/library/signatures.ts';
import { asText, defined, isTrue } from '../../jinja/values/take.ts';
import { Dict, type JinjaValue } from '../../jinja/values/value.ts';
import { expectTrulyAbsent } from './left-out.ts';

function asResult(value: JinjaValue): Dict {
  if (value instanceof Dict) return value;
  defined(value);
  return mistake("this test needs a task's result", 'give it the name that `register` has, and no field of that');
}

const has = (field: string) => (result: JinjaValue) => isTrue(asResult(result).get(field));
const lacks = (field: string) => (result: JinjaValue) => !has(field)(result);

/** A loop has changed something if any of its items has. */
function hasChanged(value: JinjaValue): boolean {
  const [changed, items] = [asResult(value).get('changed'), asResult(value).get('results')];
  if (changed !== undefined) return isTrue(changed);
  return Array.isArray(items) && items.some((item) => item instanceof Dict && isTrue(item.get('changed')));
}

/** A result without the field is of a task that was not run in the background. */
const hasReached = (field: string) => (result: JinjaValue) => isTrue(asResult(result).get(field) ?? true);

function statsOf(path: JinjaValue, look: (path: string) => Stats = statSync): Stats | undefined {
  const text = asText(path);
  try {
    return look(text);
  } catch {
    expectTrulyAbsent(text);
    return undefined;
  }
}

function isSameFile(path: JinjaValue, other: JinjaValue): boolean {
  const [a, b] = [statsOf(path), statsOf(other)];
  return a && b ? a.dev === b.dev && a.ino === b.ino : mistake('`same_file` needs two paths that exist');
}

function isMountPoint(path: JinjaValue): boolean {
  const [own, above] = [statsOf(path, lstatSync), statsOf(`${asText(path)}/..`)];
  return Boolean(own?.isDirectory() && above && (own.dev !== above.dev || own.ino === above.ino));
}

export const PLAY_TESTS: JinjaSignatures<JinjaValue> = {
  'failed|failure': has('failed'),
  'succeeded|success|successful': lacks('failed'),
  'changed|change': hasChanged,
  'skipped|skip': has('skipped'),
  unreachable: has('unreachable'),
  reachable: lacks('unreachable'),
  started: hasReached('started'),
  finished: hasReached('finished'),

  exists: (path: JinjaValue) => statsOf(path) !== undefined,
  link_exists: (path: JinjaValue) => statsOf(path, lstatSync) !== undefined,
  'file|is_file': (path: JinjaValue) => statsOf(path)?.isFile() ?? false,
  'directory|is_dir': (path: JinjaValue) => statsOf(path)?.isDirectory() ?? false,
  'link|is_link': (path: JinjaValue) => statsOf(path, lstatSync)?.isSymbolicLink() ?? false,
  'same_file|is_same_file other': isSameFile,
  'mount|is_mount': isMountPoint,
  'nan|isnan': (value: JinjaValue) => Number.isNaN(value),
};
