import type { ScalarNode } from '../../../files/documents/node.ts';
import type { Expr, FileOptions } from '../../../program/index.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import { flagOf, maybeText } from '../bindings.ts';
import type { Place } from '../context.ts';
import { literal } from '../templates/holes.ts';
import { lowerText, lowerTyped } from '../values.ts';

type FileOptionNodes = Partial<Record<keyof FileOptions, ScalarNode>>;

export const lowerFileOptions = ({ mode, owner, sudo }: FileOptionNodes, place: Place): FileOptions => ({
  mode: mode && lowerMode(mode, place),
  owner: maybeText(owner, place),
  sudo: lowerSudo(sudo, place),
});

export const lowerSudo = (node: ScalarNode | undefined, place: Place): FileOptions['sudo'] =>
  typeof node?.value === 'string' ? lowerTyped(node, place, 'text') : flagOf(node);

/** The digits as they were written, whatever number the file format would make of them. */
export function lowerMode(node: ScalarNode, place: Place): Expr {
  const expr = lowerText(node, place);
  if (expr.kind !== 'literal') return expr;
  const digits = /^(?:0o?)?([0-7]{3,4})$/.exec(node.text)?.[1];
  if (!digits)
    place.lowering.report(
      messages.badValue(`\`${node.text}\` is not a file mode`, 'write it in octal, as in "0644"'),
      node.span,
    );
  return literal(digits ?? '644', node.span);
}
