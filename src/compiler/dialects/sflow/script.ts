import type { Span } from '../../../runtime/program/index.ts';
import { type Node, type ScalarNode, spanWithin } from '../../read/node.ts';
import type { ShellCommand } from '../python/command.ts';
import { mistake } from '../python/faults.ts';
import type { Scope } from '../python/scope.ts';
import { piecesIn, type Workflow } from './workflow.ts';

const FIRST_LINE = 'mkdir -p "$SFLOW_TASK_OUTPUT_DIR"\n';

/** The lines of a task as one command, whose positions lead back to each line. */
export function scriptOf(
  nodes: Node[],
  at: Span,
  scope: Scope,
  shell: ShellCommand,
  { reporting }: Workflow,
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
  const text = FIRST_LINE + lines.map((line) => `${line.text}\n`).join('');
  const locate = (offset: number, length: number): Span => {
    let rest = offset - FIRST_LINE.length;
    for (const line of rest < 0 ? [] : lines) {
      if (rest <= line.text.length) return spanWithin(line, rest, length);
      rest -= line.text.length + 1;
    }
    return at;
  };
  return { kind: 'scalar', value: text, text, span: at, locate };
}
