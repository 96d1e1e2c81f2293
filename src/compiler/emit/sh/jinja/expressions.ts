import { unsupported } from '../../../../jinja/errors.ts';
import { shortName } from '../../../../jinja/filters/index.ts';
import { DICT_METHODS } from '../../../../jinja/library/collection-methods.ts';
import type { CallArguments, JinjaTree, JinjaTreeOf } from '../../../../jinja/syntax/tree.ts';
import { written } from '../../../../jinja/syntax/written.ts';
import { builders } from '../../../../program/builders.ts';
import type { Expr } from '../../../../program/index.ts';
import { type LoweredNames, once, shell } from './code.ts';
import { constantOf, spelt } from './constants.ts';
import { FILTERS, METHODS, operation, TESTS, truth } from './filters.ts';

const { call, conditional, list, literal, method, table, unary } = builders;

/** A tuple becomes a list where nobody could tell: after `in`. */
export const asList = (tree: JinjaTree): JinjaTree => (tree.is === 'tuple' ? { ...tree, is: 'list' } : tree);

export function lowerTree(tree: JinjaTree, names: LoweredNames): Expr {
  const constant = constantOf(tree, names);
  return (constant === undefined ? undefined : spelt(constant)) ?? lowerByForm(tree, names);
}

function lowerByForm(tree: JinjaTree, names: LoweredNames): Expr {
  const of = (part: JinjaTree): Expr => lowerTree(part, names);
  switch (tree.is) {
    case 'name':
      return lowerName(tree.name, names);
    case 'attribute':
      return lowerAttribute(tree, names);
    case 'index':
      return shell('item', of(tree.of), of(tree.key), `\`${written(tree)}\` is undefined`);
    case 'slice': {
      const [start, end, step] = tree.bounds.map((bound) => bound && shell('whole', of(bound)));
      if (step) unsupported('slice with a step', '');
      return method(shell('sliceable', of(tree.of)), 'slice', start ?? 0, ...(end ? [end] : []));
    }
    case 'call':
      return lowerCall(tree, names);
    case 'filter':
    case 'test':
      return (tree.is === 'filter' ? FILTERS : TESTS).call(shortName(tree.name), lowerGiven(tree, names), of(tree.of));
    case 'unary':
      return tree.operator === 'not'
        ? unary('!', truth(of(tree.of)))
        : operation(tree.operator, literal(0), of(tree.of));
    case 'binary':
      return lowerBinary(tree, of);
    case 'choice':
      return conditional(
        truth(of(tree.test)),
        of(tree.yes),
        tree.no ? of(tree.no) : unsupported('`if` without `else` inside an expression', ''),
      );
    case 'list':
      return list(tree.items.map(of));
    case 'dict':
      return table(
        tree.entries.map(([key, value]) => [
          key?.is === 'literal' && typeof key.value === 'string'
            ? key.value
            : unsupported('key that is not text in quotes', ''),
          of(value),
        ]),
      );
    default:
      return unsupported(
        tree.is === 'module' ? '`import`' : tree.is === 'rendered' ? 'block of `set` or `filter`' : tree.is,
        '',
      );
  }
}

const lowerGiven = ({ args, named }: CallArguments, names: LoweredNames): CallArguments<Expr> => ({
  args: args.map((arg) => lowerTree(arg, names)),
  named: new Map([...named].map(([name, value]) => [name, lowerTree(value, names)])),
});

function lowerName(name: string, names: LoweredNames): Expr {
  const found = names.get(name) ?? unsupported(`function \`${name}\``, '');
  return found.parts ? unsupported('`loop` as a whole', '') : found.expr;
}

function lowerAttribute(tree: JinjaTreeOf<'attribute'>, names: LoweredNames): Expr {
  const parts = tree.of.is === 'name' ? names.get(tree.of.name)?.parts : undefined;
  if (parts) return parts.get(tree.name) ?? unsupported(`\`loop.${tree.name}\``, '');
  if (DICT_METHODS.has(tree.name)) unsupported(`\`.${tree.name}\` without a call`, '');
  return shell('item', lowerTree(tree.of, names), tree.name, `\`${written(tree)}\` is undefined`);
}

function lowerCall(tree: JinjaTreeOf<'call'>, names: LoweredNames): Expr {
  const { of: callee } = tree;
  const given = lowerGiven(tree, names);
  if (callee.is === 'attribute') return METHODS.call(callee.name, given, lowerTree(callee.of, names));
  const isRange = callee.is === 'name' && callee.name === 'range' && !names.has('range') && given.named.size === 0;
  if (!isRange || given.args.length === 0 || given.args.length > 3) unsupported(`call of \`${written(callee)}\``, '');
  return call('range', ...given.args.map((arg) => shell('whole', arg)));
}

function lowerBinary({ operator, left, right }: JinjaTreeOf<'binary'>, of: (tree: JinjaTree) => Expr): Expr {
  if (operator === 'and') return once('left', of(left), (first) => conditional(truth(first), of(right), first));
  if (operator === 'or') return once('left', of(left), (first) => conditional(truth(first), first, of(right)));
  if (operator === '/') unsupported('`/`, which gives a fraction,', '');
  return operation(operator, of(left), of(operator === 'in' ? asList(right) : right));
}
