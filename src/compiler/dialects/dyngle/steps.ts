import type { Node } from '../../../files/documents/node.ts';
import { mistake } from '../kit/faults.ts';
import { type Draft, type DraftTable, nativeTable } from '../kit/native.ts';
import { callStep } from './calls.ts';
import { commandStep } from './commands.ts';
import { collectingFaults, type DyngleFrame } from './sequence.ts';

export const stepsOf = (frame: DyngleFrame): Draft[] =>
  frame.operation.steps.flatMap(
    (node) => collectingFaults(frame, node, () => nativeTable(stepOf(node, frame), node.span)) ?? [],
  );

function stepOf(node: Node, frame: DyngleFrame): DraftTable {
  if (node.kind === 'scalar' && node.value !== null) return commandStep(node, frame);
  const sub = node.kind === 'table' ? node.fields.sub : undefined;
  if (node.kind === 'table' && sub?.kind === 'scalar') return callStep(node, sub, frame);
  return mistake(
    'a step must be a command, or `sub:` and the name of an operation',
    'YAML takes a colon and a space for a table: write such a command on the line after `- >-`',
  );
}
