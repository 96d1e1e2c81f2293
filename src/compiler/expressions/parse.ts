import type { Expr, Span } from '../../program/index.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { cached } from './cache.ts';
import { parsePlain } from './syntax/plain.ts';
import { parseTypeScript } from './syntax/source.ts';

export { expressionEnd } from './end.ts';

export type Locate = (offset: number, length: number) => Span;

/** Undefined when the source is faulty, which is then reported. */
export function parseExpression(source: string, locate: Locate, diagnostics: Diagnostics): Expr | undefined {
  const plain = parsePlain(source, locate);
  if (plain) return plain;
  // A tree is cached with offsets for its places, since the same source may stand anywhere.
  const tree = cached(`expression\n${source}`, () => {
    const { expr, faults } = parseTypeScript(source);
    for (const { message, at } of faults) diagnostics.report(message, locate(at.column, at.length));
    if (faults.length > 0) return undefined;
    return JSON.stringify(expr, (key, part) => (key === 'at' ? [part.column, part.length] : part));
  });
  return tree && JSON.parse(tree, (key, part) => (key === 'at' ? locate(part[0], part[1]) : part));
}
