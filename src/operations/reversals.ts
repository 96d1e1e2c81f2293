import type { Program } from '../program/index.ts';
import { stepsIn } from '../program/walk.ts';
import { OPERATIONS, operationNamed } from './all.ts';

/**
 * The operations that a bundle must carry to take changes back. With `history` that is all of them, since the record
 * may be another bundle's.
 */
export function operationsForReversals(program: Program): string[] {
  if (program.history) return Object.keys(OPERATIONS);
  const steps = stepsIn(...program.entries);
  if (!steps.some(({ rollback }) => rollback)) return [];
  const used = new Set(steps.flatMap(({ body }) => (body.action === 'operation' ? body.operation : [])));
  return [...new Set([...used].flatMap((name) => namedBy(operationNamed(name).code)))].sort();
}

const namedBy = (code: string): string[] =>
  [...code.matchAll(/\b(?:reversed_by|repeat_afterwards) ([a-z_]+)/g)].map(([, name = '']) => name);
