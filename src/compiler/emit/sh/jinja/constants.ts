// What is known when building is worked out by the interpreter, so it may use all of Jinja.
import { JinjaError } from '../../../../jinja/errors.ts';
import { changesItsObject } from '../../../../jinja/library/collection-methods.ts';
import { FUNCTIONS } from '../../../../jinja/library/functions.ts';
import { evaluateAlone } from '../../../../jinja/render.ts';
import type { JinjaTree } from '../../../../jinja/syntax/tree.ts';
import { allTrees } from '../../../../jinja/syntax/walk.ts';
import { repr } from '../../../../jinja/values/print.ts';
import { Dict, type JinjaValue, numberIn, Tuple, Undefined } from '../../../../jinja/values/value.ts';
import { builders } from '../../../../program/builders.ts';
import type { Expr } from '../../../../program/index.ts';
import { RunError } from '../../../../values/errors.ts';
import { type LoweredNames, undefinedValue } from './code.ts';

const { list, literal, table } = builders;

function isKnown(tree: JinjaTree, names: LoweredNames): boolean {
  if (tree.is === 'name') return !names.has(tree.name) || names.get(tree.name)?.constant !== undefined;
  if (tree.is === 'attribute') return !changesItsObject(tree.name);
  return tree.is !== 'rendered' && tree.is !== 'macro' && tree.is !== 'module';
}

/** Nothing for what only a run can tell, and for what fails, since the run may never reach it. */
export function constantOf(tree: JinjaTree, names: LoweredNames): JinjaValue | undefined {
  if (!allTrees(tree).every((part) => isKnown(part, names))) return undefined;
  if (tree.is === 'name' && !names.has(tree.name) && FUNCTIONS.has(tree.name)) return undefined;
  try {
    return evaluateAlone(tree, (name) => names.get(name)?.constant);
  } catch (error) {
    if (error instanceof JinjaError || error instanceof RunError) return undefined;
    throw error;
  }
}

/** Nothing for what a shell bundle cannot hold, such as a tuple or a key that is no text. */
export function spelt(value: JinjaValue): Expr | undefined {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return literal(value);
  if (value instanceof Undefined) return value.isHarmless ? undefined : undefinedValue(value.reason);
  if (value instanceof Tuple) return undefined;
  if (Array.isArray(value)) return whenAll(value.map(spelt), list);
  if (!(value instanceof Dict))
    return numberIn(value) === undefined ? undefined : literal(Number(numberIn(value)), repr(value));
  const keys = value.keys().filter((key) => typeof key === 'string');
  const items = value.entries().map(([, item]) => spelt(item));
  if (keys.length < items.length) return undefined;
  return whenAll(items, (all) => table(all.map((item, at) => [keys[at] ?? '', item])));
}

function whenAll(parts: (Expr | undefined)[], make: (parts: Expr[]) => Expr): Expr | undefined {
  return parts.every((part) => part !== undefined) ? make(parts) : undefined;
}
