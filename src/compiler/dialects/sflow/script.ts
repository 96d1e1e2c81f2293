import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { mistake } from '../kit/faults.ts';
import { joinLines } from '../kit/scalars.ts';
import type { ShellCommand } from '../python/command.ts';
import type { PythonScope } from '../python/scope.ts';
import { piecesIn, type SflowWorkflow } from './workflow.ts';

const FIRST_LINE = 'mkdir -p "$SFLOW_TASK_OUTPUT_DIR"';

/** The lines of a task as one command, whose positions lead back to each line. */
export function scriptOf(
  nodes: Node[],
  at: Span,
  scope: PythonScope,
  shell: ShellCommand,
  { reporting }: SflowWorkflow,
): ScalarNode {
  const read = nodes.flatMap(
    (node) =>
      reporting(node.span, () => {
        if (node.kind !== 'scalar')
          mistake(
            'a line of `script` must be text',
            'YAML takes a colon and a space for a table: put the line in quotes',
          );
        return [{ node, pieces: piecesIn(node, scope) }];
      }) ?? [],
  );
  const outlines = read.map(({ pieces }) => pieces.map((piece) => ('text' in piece ? piece.text : 'x')).join(''));
  const lines = read.flatMap(({ node, pieces }, index) => {
    const [before, after] = [
      [...outlines.slice(0, index), ''],
      ['', ...outlines.slice(index + 1)],
    ].map((texts) => texts.join('\n'));
    return reporting(node.span, () => shell.translate(pieces, node, before, after)) ?? [];
  });
  return joinLines([makeScalar(FIRST_LINE, at), ...lines, makeScalar('', at)], at);
}
