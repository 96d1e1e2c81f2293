import type { Expr } from '../../../program/index.ts';
import { allExpressions } from '../../../program/walk.ts';
import type { Reads, ValueOrigin } from '../../check/contracts.ts';

/**
 * These expressions and all that their variables come from, each after those that it reads (in a cycle, after as many
 * as can be). No recursion, since a chain of variables may be thousands long.
 */
export function inReadingOrder(roots: Expr[], reads: Reads): Expr[] {
  const ordered: Expr[] = [];
  const seen = new Set<Expr | ValueOrigin>();
  const stack: (Expr | ValueOrigin | { done: Expr })[] = [...roots].reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    if ('done' in next) ordered.push(next.done);
    else if (!seen.has(next)) {
      seen.add(next);
      if ('kind' in next) stack.push({ done: next });
      for (const source of sourcesOf(next, reads)) stack.push(source);
    }
  }
  return ordered;
}

function sourcesOf(part: Expr | ValueOrigin, reads: Reads): (Expr | ValueOrigin)[] {
  if ('kind' in part) return allExpressions(part).flatMap((expr) => reads.get(expr)?.origins ?? []);
  switch (part.from) {
    case 'declaration':
      return [];
    case 'value':
      return [part.expr];
    case 'item':
      return [part.of];
    case 'list':
      return part.items;
    case 'table':
      return Object.values(part.fields).flat();
  }
}
