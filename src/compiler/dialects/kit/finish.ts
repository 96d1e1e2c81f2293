import type { Expr } from '../../../program/index.ts';
import { mapOperands } from '../../../program/operands.ts';
import { allExpressions } from '../../../program/walk.ts';
import { describe } from '../../../values/describe.ts';
import { NOWHERE } from '../../diagnostics/nowhere.ts';
import { MAX_DEPTH } from '../../expressions/language/vocabulary.ts';
import { parsePlain } from '../../expressions/syntax/plain.ts';
import { depthOf, isSame, member, namesIn, parameter, variable } from './expr.ts';
import { mistake } from './faults.ts';
import { withRepeatsNamed } from './repeats.ts';
import { refuseReserved } from './reserved.ts';
import { asSpelled, withoutSpelling } from './spelling.ts';

/** A dialect's tree as lowering takes it, and as a person reads it. `mayBeBare`: its place needs no `${{ }}`. */
export function finish(
  built: Expr,
  { mayBeBare, comment }: { mayBeBare?: boolean; comment?: string } = {},
): { value: Expr; written: string } {
  const tree = withRepeatsNamed(built);
  if (depthOf(tree) > MAX_DEPTH) mistake(`this is nested more than ${MAX_DEPTH} deep`, 'split it into steps');
  const source = describe(forPrinting(tree)) + (comment ? ` /* ${comment.replaceAll('*/', '* /')} */` : '');
  refuseReservedNames(tree, source);
  const isBare = mayBeBare && !/\$\{\{|^\{/.test(source);
  const inside = isBare ? source : ` ${source} `;
  const value = withoutPatterns(tree, inside);
  builtFrom.set(value, built);
  return { value, written: isBare ? inside : `\${{${inside}}}` };
}

const builtFrom = new WeakMap<Expr, Expr>();

/** The tree that `finish` was given, for making it a part of another. */
export const unfinished = (value: Expr): Expr => builtFrom.get(value) ?? value;

/** A name such as `case` can be written only alone or at the head of a path, which are not read as JavaScript. */
function refuseReservedNames(tree: Expr, source: string): void {
  const path = parsePlain(source, () => NOWHERE);
  if (path && isSame(path, tree)) return;
  for (const expr of allExpressions(tree)) if (expr.kind === 'variable') refuseReserved(expr.name);
}

function forPrinting(expr: Expr): Expr {
  // A variable may hide a built-in's plain name, but not `scc.NAME`.
  return asSpelled(expr.kind === 'builtin' ? variable(`scc.${expr.name}`) : mapOperands(expr, forPrinting));
}

/**
 * Makes `([key, value]) => …` a function of one list. The parameter is named as the parser would name it, after its
 * offset in the source, so that a file and its conversion give the same Program.
 */
function withoutPatterns(tree: Expr, source: string): Expr {
  let position = 0;
  const nameFor = (pattern: string): string => {
    position = source.indexOf(pattern, position) + 1;
    let name = `entry${source[position - 2] === ' ' ? position - 1 : position}`;
    while (source.includes(name)) name += '_';
    return name;
  };
  const rewrite = (spelled: Expr, outer: ReadonlyMap<string, Expr>): Expr => {
    const expr = withoutSpelling(spelled);
    if (expr.kind === 'parameter') return outer.get(expr.name) ?? expr;
    if (expr.kind !== 'arrow') return mapOperands(expr, (operand) => rewrite(operand, outer));
    const inner = new Map(outer);
    const parameters = expr.parameters.map((written) => {
      inner.delete(written);
      if (!written.startsWith('[')) return written;
      const name = nameFor(written);
      for (const [index, item] of namesIn(written).entries()) inner.set(item, member(parameter(name), index));
      return name;
    });
    return { ...expr, parameters, body: rewrite(expr.body, inner) };
  };
  return rewrite(tree, new Map());
}
