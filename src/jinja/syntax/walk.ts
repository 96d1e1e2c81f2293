import type { JinjaPart, JinjaTree } from './tree.ts';

const present = (...trees: (JinjaTree | undefined)[]): JinjaTree[] => trees.filter((tree) => tree !== undefined);

/** The expressions directly inside a Jinja expression. The statements of a `macro` or a `rendered` are in its `body`. */
export function operandsOf(tree: JinjaTree): JinjaTree[] {
  switch (tree.is) {
    case 'attribute':
    case 'spread':
    case 'unary':
      return [tree.of];
    case 'index':
      return [tree.of, tree.key];
    case 'slice':
      return present(tree.of, ...tree.bounds);
    case 'call':
    case 'filter':
    case 'test':
      return [tree.of, ...tree.args, ...tree.named.values()];
    case 'binary':
      return [tree.left, tree.right];
    case 'choice':
      return present(tree.test, tree.yes, tree.no);
    case 'list':
    case 'tuple':
    case 'set':
      return tree.items;
    case 'dict':
      return tree.entries.flatMap((entry) => present(...entry));
    case 'macro':
      return tree.parameters.flatMap(({ fallback }) => present(fallback));
    case 'module':
      return [tree.template];
    default:
      return [];
  }
}

/** The expressions in a statement's own tag. */
export function expressionsOf(part: JinjaPart): JinjaTree[] {
  if (part.is === 'output' || part.is === 'set') return [part.value];
  if (part.is === 'if') return [part.test];
  if (part.is === 'for') return present(part.over, part.test);
  if (part.is === 'with') return part.values.map(([, value]) => value);
  return part.is === 'include' || part.is === 'extends' ? [part.template] : [];
}

export const allTrees = (tree: JinjaTree): JinjaTree[] => [tree, ...operandsOf(tree).flatMap(allTrees)];

/** Every statement, at any depth. */
export const allParts = (parts: JinjaPart[]): JinjaPart[] =>
  parts.flatMap((part) => {
    const inExpressions = expressionsOf(part)
      .flatMap(allTrees)
      .flatMap((tree) => (tree.is === 'macro' || tree.is === 'rendered' ? tree.body : []));
    const inBodies = [...('body' in part ? part.body : []), ...('otherwise' in part ? part.otherwise : [])];
    return [part, ...allParts([...inExpressions, ...inBodies])];
  });

export const mentionsName = (parts: JinjaPart[], name: string): boolean =>
  allParts(parts)
    .flatMap(expressionsOf)
    .flatMap(allTrees)
    .some((tree) => tree.is === 'name' && tree.name === name);
