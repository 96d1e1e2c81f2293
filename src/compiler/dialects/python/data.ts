import { withYesOrNo } from '../../../files/documents/build.ts';
import type { Node } from '../../../files/documents/node.ts';
import type { DraftTable } from '../kit/native.ts';
import { mapScalars } from '../kit/scalars.ts';
import type { PythonKind } from './values/kinds.ts';

/** Python's usual YAML reader takes a bare `yes` or `no` for a boolean. */
export const withOlderBooleans = (node: Node): Node =>
  mapScalars(node, (scalar) => {
    const { value } = withYesOrNo(scalar);
    return typeof value === 'boolean' ? { ...scalar, value, text: `${value}` } : scalar;
  });

const INPUT_TYPES: Partial<Record<PythonKind['is'], string>> = {
  int: 'integer',
  bool: 'boolean',
  list: 'list',
  dict: 'object',
};

/** A variable that the command line can override. */
export function inputFor({ is, of }: PythonKind, preset: Node): DraftTable {
  if (is === 'none') return { type: 'any', optional: true };
  const type = is === 'str' ? undefined : (INPUT_TYPES[is] ?? 'any');
  const items = is === 'list' && of?.is !== 'str' ? (of?.is === 'int' ? 'integer' : 'any') : undefined;
  return { type, items, default: preset };
}
