import type { Expr } from '../../program/index.ts';
import { mapOperands } from '../../program/operands.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { type Locate, parsePlain } from './syntax/plain.ts';
import { parseTypeScript } from './syntax/source.ts';

/** Undefined when the source is faulty, which is then reported. */
export function parseExpression(source: string, locate: Locate, diagnostics: Diagnostics): Expr | undefined {
  const plain = parsePlain(source, locate);
  if (plain) return plain;
  const { expr, faults } = parseTypeScript(source);
  for (const { message, at } of faults) diagnostics.report(message, locate(at.column, at.length));
  const located = (part: Expr): Expr => ({
    ...mapOperands(part, located),
    at: part.at && locate(part.at.column, part.at.length),
  });
  return expr && faults.length === 0 ? located(expr) : undefined;
}
