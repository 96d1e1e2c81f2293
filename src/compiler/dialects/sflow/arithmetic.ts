import type { JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';

type VariableKind = (name: string) => string | undefined;

/**
 * Whether Python would refuse a template for doing arithmetic on text. The manual of sflow leaves out `type` on many
 * numbers, so such a template gets them as numbers.
 */
export function countsWithText(parts: JinjaPart[], kindOf: VariableKind): boolean {
  const isRefused = ({ operator, left, right }: JinjaTree & { is: 'binary' }): boolean => {
    const sides = [sortOf(left, kindOf), sortOf(right, kindOf)];
    if (['-', '/', '//', '**'].includes(operator)) return sides.includes('text');
    if (operator === '*') return sides.every((side) => side === 'text');
    const needsOneSort = ['+', '%', '<', '<=', '>', '>='].includes(operator);
    return needsOneSort && sides.includes('text') && sides.includes('number');
  };
  return treesIn(parts).some((tree) => {
    if (tree.is === 'binary') return isRefused(tree);
    if (tree.is !== 'filter' || tree.of.is !== 'list') return false;
    const sorts = tree.of.items.map((item) => sortOf(item, kindOf));
    const compares = ['min', 'max'].includes(tree.name);
    return sorts.includes('text') && (tree.name === 'sum' || (compares && sorts.includes('number')));
  });
}

/** The variables that a template tests, or adds, multiplies or compares with a number or a boolean. */
export function countedOrTested(parts: JinjaPart[], kindOf: VariableKind): string[] {
  const isQuantity = (tree: JinjaTree): boolean =>
    tree.is === 'literal'
      ? typeof tree.value === 'boolean'
      : sortOf(tree, kindOf) === 'number' || kindOf(variableIn(tree) ?? '') === 'bool';
  const operandsOf = (tree: JinjaTree | JinjaPart): JinjaTree[] => {
    if (tree.is === 'if' || tree.is === 'choice') return [tree.test];
    if (tree.is === 'unary') return tree.operator === 'not' ? [tree.of] : [];
    if (tree.is !== 'binary') return [];
    const sides = [tree.left, tree.right];
    if (['and', 'or'].includes(tree.operator)) return sides;
    const isNumeric = ['+', '*', '==', '!=', '<', '<=', '>', '>='].includes(tree.operator);
    return isNumeric && sides.every(isQuantity) ? sides : [];
  };
  return treesIn(parts)
    .flatMap(operandsOf)
    .flatMap((tree) => variableIn(tree) ?? []);
}

function sortOf(tree: JinjaTree, kindOf: VariableKind): 'text' | 'number' | undefined {
  if (tree.is === 'number') return 'number';
  if (tree.is === 'binary' && ['+', '*'].includes(tree.operator)) {
    const sides = [sortOf(tree.left, kindOf), sortOf(tree.right, kindOf)];
    return sides.includes('text') ? 'text' : sides[0];
  }
  const kind = kindOf(variableIn(tree) ?? '');
  return kind === 'str' ? 'text' : kind === 'int' || kind === 'float' ? 'number' : undefined;
}

function variableIn(tree: JinjaTree): string | undefined {
  const isVariable =
    tree.is === 'name' || (tree.is === 'attribute' && tree.of.is === 'name' && tree.of.name === 'variables');
  return isVariable ? tree.name : undefined;
}

/** Every node, at any depth. */
function treesIn(part: unknown): JinjaTree[] {
  if (typeof part !== 'object' || part === null) return [];
  const inner = (part instanceof Map ? [...part.values()] : Object.values(part)).flatMap(treesIn);
  return 'is' in part ? [part as JinjaTree, ...inner] : inner;
}
