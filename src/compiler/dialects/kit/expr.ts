import { builders, type Operand } from '../../../program/builders.ts';
import type { BinaryOperator, Expr, UnaryOperator } from '../../../program/index.ts';
import { expressionsIn } from '../../../program/walk.ts';

// The trees that dialects build are never changed, so one may be part of many. Whatever walks them must visit such a
// part only once: written out, a tree can double with each assignment in a template.

/** A tree, a bare literal, or a dialect's typed value, which stands for its tree. */
export type TreeOperand = Operand | { expr: Expr };

export const { literal, variable, parameter, regex } = builders;

export function treeOf(operand: TreeOperand): Expr {
  if (typeof operand !== 'object' || operand === null) return literal(operand);
  return 'expr' in operand ? operand.expr : operand;
}

export const call = (name: string, ...args: TreeOperand[]): Expr => builders.call(name, ...args.map(treeOf));

export const unary = (operator: UnaryOperator, operand: TreeOperand): Expr => builders.unary(operator, treeOf(operand));

export const binary = (left: TreeOperand, operator: BinaryOperator, right: TreeOperand): Expr =>
  builders.binary(treeOf(left), operator, treeOf(right));

export const conditional = (test: TreeOperand, yes: TreeOperand, no: TreeOperand): Expr =>
  builders.conditional(treeOf(test), treeOf(yes), treeOf(no));

export const spread = (value: TreeOperand): Expr => builders.spread(treeOf(value));

export const list = (items: TreeOperand[]): Expr => builders.list(items.map(treeOf));

export type TreeTableEntry = [key: TreeOperand, value: TreeOperand] | [spread: Expr];

export const table = (entries: TreeTableEntry[]): Expr =>
  builders.table(entries.map((entry) => (entry.length === 1 ? entry : [treeOf(entry[0]), treeOf(entry[1])])));

/** As in `a?.b.c`, one optional link makes the rest of a chain optional. */
const continuing = (link: Expr): Expr =>
  'object' in link && 'optional' in link.object && link.object.optional ? builders.optional(link) : link;

export const member = (object: TreeOperand, key: TreeOperand): Expr =>
  continuing(builders.member(treeOf(object), treeOf(key)));

export const method = (object: TreeOperand, name: string, ...args: TreeOperand[]): Expr =>
  continuing(builders.method(treeOf(object), name, ...args.map(treeOf)));

export const optionalMember = (object: TreeOperand, key: TreeOperand): Expr => builders.optional(member(object, key));

export const optionalMethod = (object: TreeOperand, name: string, ...args: TreeOperand[]): Expr =>
  builders.optional(method(object, name, ...args));

/** `object.a.b` */
export const path = (object: Expr, ...keys: TreeOperand[]): Expr => keys.reduce<Expr>(member, object);

/** A template string, or a literal if it has no values. */
export function text(...parts: (string | Expr)[]): Expr {
  const merged: (string | Expr)[] = [];
  for (const part of parts) {
    if (typeof part === 'string' && typeof merged.at(-1) === 'string') merged.push(merged.pop() + part);
    else if (part !== '') merged.push(part);
  }
  return merged.every((part) => typeof part === 'string') ? literal(merged.join('')) : builders.text(...merged);
}

/** A parameter that is a list of names takes its value apart, as in `([key, value]) => …`. */
export const arrow = (parameters: (string | string[])[], body: TreeOperand): Expr =>
  builders.arrow(
    parameters.map((each) => (Array.isArray(each) ? `[${each.join(', ')}]` : each)),
    treeOf(body),
  );

/** The names that one of an arrow's parameters binds. */
export const namesIn = (parameter: string): string[] => parameter.match(/[^[\], ]+/g) ?? [];

/** Works something out once for each tree. */
export function remembering<Result>(work: (expr: Expr) => Result): (expr: Expr) => Result {
  const results = new WeakMap<Expr, Result>();
  return (expr) => {
    if (!results.has(expr)) results.set(expr, work(expr));
    return results.get(expr) as Result;
  };
}

/** Whether the tree or any part of it passes the test. */
export function contains(tree: Expr, test: (part: Expr) => boolean): boolean {
  const parts = new Set([tree]);
  for (const part of parts) {
    if (test(part)) return true;
    for (const operand of expressionsIn(part)) parts.add(operand);
  }
  return false;
}

export const depthOf: (expr: Expr) => number = remembering((expr) =>
  expressionsIn(expr).reduce((deepest, operand) => Math.max(deepest, depthOf(operand) + 1), 1),
);

/** The parameters that it reads and does not bind itself. */
export const freeParameters: (expr: Expr) => Set<string> = remembering((expr) => {
  if (expr.kind === 'parameter') return new Set([expr.name]);
  const bound = expr.kind === 'arrow' ? expr.parameters.flatMap(namesIn) : [];
  const read = expressionsIn(expr).flatMap((operand) => [...freeParameters(operand)]);
  return new Set(read.filter((name) => !bound.includes(name)));
});

/** Whether they are the same tree, wherever each stands. */
export function isSame(first: Expr, second: Expr): boolean {
  const matched = new Map<unknown, unknown>();
  const match = (left: unknown, right: unknown): boolean => {
    if (left === right || (matched.has(left) && matched.get(left) === right)) return true;
    if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return false;
    const keys = Object.keys({ ...left, ...right }).filter((key) => key !== 'at');
    const isMatch = keys.every((key) => match(Reflect.get(left, key), Reflect.get(right, key)));
    if (isMatch) matched.set(left, right);
    return isMatch;
  };
  return match(first, second);
}
