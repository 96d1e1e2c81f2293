import { makeList, makeScalar, makeTable, setField } from '../../../files/documents/build.ts';
import type { Node, ScalarNode, TableNode } from '../../../files/documents/node.ts';
import type { Expr, Span } from '../../../program/index.ts';
import { conditionAt, type TemplateHole, templateAt } from './template.ts';

/** Part of a native document, written as plain data with nodes wherever a position is known. */
export type Draft =
  Node | Unplaced | string | number | boolean | null | undefined | Draft[] | DraftTable | Map<string, Draft>;

/** A node that takes the position of what holds it. */
type Unplaced = (at: Span) => Node;

export const template =
  (...parts: (string | TemplateHole | ScalarNode)[]): Unplaced =>
  (at) =>
    templateAt(at, ...parts);

/** For `when`, `until`, `for_each` and `assert`. */
export const bareExpression =
  (expr: Expr): Unplaced =>
  (at) =>
    conditionAt(at, expr);

export interface DraftTable {
  [key: string]: Draft;
}

const isNode = (draft: object): draft is Node =>
  'kind' in draft && 'span' in draft && typeof draft.span === 'object' && draft.span !== null && 'line' in draft.span;

/** What has no position of its own gets `at`. Undefined fields and items are left out. */
export function native(draft: Draft, at: Span): Node {
  if (typeof draft === 'function') return draft(at);
  if (draft === null || typeof draft !== 'object') return makeScalar(draft ?? null, at);
  if (Array.isArray(draft))
    return makeList(
      draft.flatMap((item) => (item === undefined ? [] : [native(item, at)])),
      at,
    );
  return isNode(draft) ? draft : nativeTable(draft, at);
}

export function nativeTable(draft: DraftTable | Map<string, Draft>, at: Span): TableNode {
  const table = makeTable(at);
  for (const [key, value] of draft instanceof Map ? draft : Object.entries(draft))
    if (value !== undefined) setField(table, key, native(value, at));
  return table;
}

/** Undefined for an empty list or table, so that a converted file has no clutter. */
export function unlessEmpty<Part extends Draft[] | DraftTable | Map<string, Draft>>(part: Part): Part | undefined {
  const values = part instanceof Map ? [...part.values()] : Object.values(part);
  return values.some((value) => value !== undefined) ? part : undefined;
}
