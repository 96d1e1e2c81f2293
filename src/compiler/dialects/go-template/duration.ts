import { makeScalar } from '../../read/build.ts';
import type { ScalarNode } from '../../read/node.ts';

const PART = /(\d+(?:\.\d+)?)(ms|s|m|h)/g;
const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** Go also writes a duration in several parts, as in `1m30s`. */
export function goDuration(node: ScalarNode): ScalarNode {
  const parts = [...node.text.matchAll(PART)];
  if (parts.length < 2 || node.text.replace(PART, '')) return node;
  const total = parts.reduce((sum, [, amount, unit = '']) => sum + Number(amount) * (MILLISECONDS[unit] ?? 0), 0);
  return makeScalar(`${total / 1000}s`, node.span);
}
