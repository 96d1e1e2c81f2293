import type { ScalarNode } from '../../../files/documents/node.ts';
import type { JinjaTree } from '../../../jinja/syntax/tree.ts';
import { allTrees } from '../../../jinja/syntax/walk.ts';
import { isSame } from '../kit/expr.ts';
import { within } from '../kit/faults.ts';
import { guarding, type PythonScope } from '../python/scope.ts';
import { condition, translate } from '../python/translate.ts';
import { choice, infix, list, literal, method, NONE, type PythonValue, withKind } from '../python/values/code.ts';
import { BOOL, STR } from '../python/values/kinds.ts';
import { negated, text, truth } from '../python/values/operations.ts';
import { treeIn } from './templates.ts';

const FALSE_TEXTS = list(['false', 'no', '0', 'none', ''].map(literal));

/**
 * `when`, or one `that` of an `assert`. It does not hold if it comes to a name that has no value.
 * `mayBeUndefined` is asked about each name that it reads without a test.
 */
export function conditionIn(
  node: ScalarNode,
  scope: PythonScope,
  mayBeUndefined: (name: string) => boolean,
): PythonValue {
  const tree = treeIn(node);
  const tested = testedNames(tree);
  const needsValue = (name: string): boolean =>
    !tested.includes(name) && !scope.locals?.has(name) && mayBeUndefined(name);
  return within(node, () => {
    // A name alone is false without a value anyway.
    const isWorkedOut = tree.is === 'name' ? undefined : canBeWorkedOut(tree, scope, needsValue);
    return both(isWorkedOut, verdict(tree, scope)) as PythonValue;
  });
}

/** The names that it reads, which are not those of functions. */
export function namesRead(tree: JinjaTree): string[] {
  const parts = allTrees(tree);
  const callees = new Set(parts.flatMap((part) => (part.is === 'call' ? [part.of] : [])));
  return [...new Set(parts.flatMap((part) => (part.is === 'name' && !callees.has(part) ? [part.name] : [])))];
}

const testedNames = (tree: JinjaTree): string[] =>
  allTrees(tree).flatMap((part) =>
    (part.is === 'test' || part.is === 'filter') && /^(defined|undefined|default|d)$/.test(part.name)
      ? namesRead(part.of)
      : [],
  );

const both = (first?: PythonValue, second?: PythonValue): PythonValue | undefined =>
  first && second ? infix(first, '&&', second) : (first ?? second);

/** Nothing if it always can. */
function canBeWorkedOut(
  tree: JinjaTree,
  scope: PythonScope,
  needsValue: (name: string) => boolean,
): PythonValue | undefined {
  if (tree.is === 'unary') return canBeWorkedOut(tree.of, scope, needsValue);
  if (tree.is !== 'binary' || !['and', 'or'].includes(tree.operator)) {
    const values = namesRead(tree)
      .filter(needsValue)
      .map((name) => scope.lookUp(name, true));
    return values.map((value) => infix(value.bare ?? value, '!==', NONE)).reduce(both, undefined);
  }
  const [left, right] = [tree.left, tree.right].map((side) => canBeWorkedOut(side, scope, needsValue));
  if (!right) return left;
  const isLeftTrue = condition(tree.left, guarding(scope, tree));
  return both(left, infix(tree.operator === 'or' ? isLeftTrue : negated(isLeftTrue), '||', right));
}

/** Text such as "no" is false, but only as the result of the whole: inside it, truth is Python's. */
function verdict(tree: JinjaTree, outer: PythonScope): PythonValue {
  const scope = guarding(outer, tree);
  if (tree.is !== 'binary' || !['and', 'or'].includes(tree.operator)) return verdictOn(translate(tree, scope));
  const [isLeftTrue, right] = [condition(tree.left, scope), verdict(tree.right, scope)];
  if (tree.operator === 'and') return infix(isLeftTrue, '&&', right);
  const left = verdict(tree.left, scope);
  return isSame(left.expr, isLeftTrue.expr) ? infix(left, '||', right) : choice(isLeftTrue, left, right);
}

function verdictOn(value: PythonValue): PythonValue {
  const { is } = value.kind;
  if (is !== 'str' && is !== 'any') return truth(value);
  const spellsNoFalse = negated(
    method(FALSE_TEXTS, 'includes', BOOL, method(text(withKind(value, value.kind)), 'toLowerCase', STR)),
  );
  return is === 'str' ? spellsNoFalse : infix(truth(value), '&&', spellsNoFalse);
}
