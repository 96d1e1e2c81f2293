import type { Expr } from '../../program/index.ts';
import { mapOperands } from '../../program/operands.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { ResultMemory } from './memory.ts';
import { type Locate, parsePlain } from './syntax/plain.ts';
import { parseTypeScript } from './syntax/source.ts';

const kept = new ResultMemory<ReturnType<typeof parseTypeScript>>(10_000);

function parsedOnce(source: string): ReturnType<typeof parseTypeScript> {
  const known = kept.get(source);
  if (known) return known;
  const parsed = parseTypeScript(source);
  kept.set(source, parsed);
  return parsed;
}

/** Undefined when the source is faulty, which is then reported. */
export function parseExpression(source: string, locate: Locate, diagnostics: Diagnostics): Expr | undefined {
  const plain = parsePlain(source, locate);
  if (plain) return plain;
  const { expr, faults } = parsedOnce(source);
  for (const { message, at } of faults) diagnostics.report(message, locate(at.column, at.length));
  // The checks write into a tree, so each use gets a copy.
  const located = (part: Expr): Expr => ({
    ...mapOperands(part, located),
    at: part.at && locate(part.at.column, part.at.length),
  });
  return expr && faults.length === 0 ? located(expr) : undefined;
}
