import { inTag, unsupported } from '../../../../jinja/errors.ts';
import { JINJA_LIMITS } from '../../../../jinja/limits.ts';
import type { JinjaPart, JinjaPartOf, JinjaTree } from '../../../../jinja/syntax/tree.ts';
import type { TemplateFiles } from '../../../../jinja/template-file.ts';
import { str } from '../../../../jinja/values/print.ts';
import { builders } from '../../../../program/builders.ts';
import type { Expr } from '../../../../program/index.ts';
import { type LoweredName, type LoweredNames, shell, undefinedValue } from './code.ts';
import { constantOf, spelt } from './constants.ts';
import { asList, lowerTree } from './expressions.ts';
import { pairsOf, truth } from './filters.ts';

const { arrow, binary, conditional, letIn, list, literal, member, method, parameter, text } = builders;

/** Where statements are being lowered. A `set` adds to its `names` and its `lets`. */
interface LoweringScope {
  template: string;
  names: Map<string, LoweredName>;
  lets: [string, Expr][];
  depth: number;
}

/** `if` becomes a conditional, `for` a `map` and a `join`, and `set` a `let`. */
export class StatementLowering {
  #count = 0;

  constructor(private readonly files: TemplateFiles) {}

  /** Statements with a scope of their own. */
  body(parts: JinjaPart[], template: string, names: LoweredNames, depth = 0): Expr {
    const scope: LoweringScope = { template, names: new Map(names), lets: [], depth };
    const output = this.#parts(parts, scope);
    return letIn(scope.lets, output);
  }

  /** No two `let`s share a name, so none can hide another. */
  fresh(name: string): string {
    return `${name.replace(/\W/g, '_')}_${++this.#count}`;
  }

  #parts(parts: JinjaPart[], scope: LoweringScope): Expr {
    return text(...parts.map((part) => inTag(part, () => this.#part(part, scope), scope.template)));
  }

  #part(part: JinjaPart, scope: LoweringScope): Expr {
    if (part.is === 'text') return literal(part.text);
    if (part.is === 'output') return this.#placed(this.#printed(part.value, scope.names), part, scope);
    if (part.is === 'set') return this.#set(part, scope);
    if (part.is === 'if') return this.#condition(part, scope);
    if (part.is === 'for') return this.#loop(part, scope);
    if (part.is !== 'include' || part.template.is !== 'literal' || !part.seesVariables)
      unsupported(`such \`${part.is}\``, '');
    if (scope.depth >= JINJA_LIMITS.nesting) unsupported('template that includes itself', '');
    const name = `${part.template.value}`;
    return this.body(this.files.find(name) ?? [], name, scope.names, scope.depth + 1);
  }

  /** A failure in it names the tag's line. */
  #placed(value: Expr, { start }: JinjaPart, { template }: LoweringScope): Expr {
    return value.kind === 'literal' ? value : shell('at', this.files.placeOf(template, start), value);
  }

  #printed(tree: JinjaTree, names: LoweredNames): Expr {
    if (tree.is === 'choice' && !tree.no) return this.#printed({ ...tree, no: { is: 'literal', value: '' } }, names);
    const constant = constantOf({ is: 'filter', name: 'string', of: tree, args: [], named: new Map() }, names);
    if (constant !== undefined && constantOf(tree, names) !== null) return literal(str(constant));
    return shell(this.files.isPlain ? 'str' : 'print', lowerTree(tree, names));
  }

  #bind(name: string, value: Expr, { lets }: LoweringScope): Expr {
    const fresh = this.fresh(name);
    lets.push([fresh, value]);
    return parameter(fresh);
  }

  #set(part: JinjaPartOf<'set'>, scope: LoweringScope): Expr {
    const [name = '', other] = part.names;
    if (other !== undefined || part.attribute) unsupported('`set` of anything but one name', '');
    const value = this.#placed(lowerTree(part.value, scope.names), part, scope);
    const expr = this.#bind(name, value, scope);
    scope.names.set(name, { expr, constant: constantOf(part.value, scope.names) });
    // A `let` is worked out only if it is read, and Jinja would fail here at once.
    return shell('nothing', expr);
  }

  /** What a branch sets lasts beyond the `if`. */
  #condition(part: JinjaPartOf<'if'>, scope: LoweringScope): Expr {
    const known = constantOf({ is: 'unary', operator: 'not', of: part.test }, scope.names);
    if (known !== undefined) return this.#parts(known ? part.otherwise : part.body, scope);
    const test = this.#bind('test', this.#placed(truth(lowerTree(part.test, scope.names)), part, scope), scope);
    const [yes, no] = [
      { ...scope, names: new Map(scope.names) },
      { ...scope, names: new Map(scope.names) },
    ];
    const output = conditional(test, this.#parts(part.body, yes), this.#parts(part.otherwise, no));
    for (const name of new Set([...yes.names.keys(), ...no.names.keys()])) {
      const valueIn = ({ names }: LoweringScope): Expr =>
        names.get(name)?.expr ?? undefinedValue(`\`${name}\` is undefined`);
      if (yes.names.get(name) !== no.names.get(name))
        scope.names.set(name, { expr: this.#bind(name, conditional(test, valueIn(yes), valueIn(no)), scope) });
    }
    return output;
  }

  #loop(part: JinjaPartOf<'for'>, scope: LoweringScope): Expr {
    if (part.isRecursive) unsupported('recursive `for`', '');
    const [item, index] = [this.fresh('item'), this.fresh('index')];
    const names = new Map(scope.names);
    for (const [at, name] of part.names.entries()) {
      const unpacked = member(shell('unpack', parameter(item), part.names.length), at);
      names.set(name, { expr: part.names.length === 1 ? parameter(item) : unpacked });
    }
    const all = itemsOf(part, scope.names);
    const passing = part.test ? method(all, 'filter', arrow([item], truth(lowerTree(part.test, names)))) : all;
    const items = this.#bind('items', this.#placed(passing, part, scope), scope);
    names.set('loop', { expr: literal(null), parts: loopParts(items, parameter(index)) });
    const turn = arrow([item, index], this.body(part.body, scope.template, names, scope.depth));
    const otherwise = this.body(part.otherwise, scope.template, scope.names, scope.depth);
    return conditional(truth(items), method(method(items, 'map', turn), 'join', ''), otherwise);
  }
}

/** Tuples that are unpacked at once may be lists. */
function itemsOf({ over, names: targets }: JinjaPartOf<'for'>, names: LoweredNames): Expr {
  const filter = (name: string, of: JinjaTree, ...args: JinjaTree[]): JinjaTree => ({
    is: 'filter',
    name,
    of,
    args,
    named: new Map(),
  });
  const isUnpacked = targets.length > 1;
  const constant = constantOf(
    isUnpacked ? filter('map', over, { is: 'literal', value: 'list' }) : filter('list', over),
    names,
  );
  const known = constant === undefined ? undefined : spelt(constant);
  if (known) return known;
  const isBare = isUnpacked && 'args' in over && over.args.length + over.named.size === 0;
  if (isBare && over.is === 'filter' && over.name === 'dictsort') return pairsOf(lowerTree(over.of, names), true);
  if (isBare && over.is === 'call' && over.of.is === 'attribute' && over.of.name === 'items')
    return pairsOf(lowerTree(over.of.of, names), false);
  return shell('list', lowerTree(asList(over), names));
}

function loopParts(items: Expr, index: Expr): Map<string, Expr> {
  const length = member(items, 'length');
  const [next, left] = [binary(index, '+', 1), binary(length, '-', index)];
  const isFirst = binary(index, '===', 0);
  const beside = (of: Expr, at: Expr, name: string): Expr => shell('item', of, at, `\`loop.${name}\` is undefined`);
  return new Map([
    ['index', next],
    ['index0', index],
    ['revindex', left],
    ['revindex0', binary(left, '-', 1)],
    ['first', isFirst],
    ['last', binary(next, '===', length)],
    ['length', length],
    ['previtem', beside(conditional(isFirst, list([]), items), binary(index, '-', 1), 'previtem')],
    ['nextitem', beside(items, next, 'nextitem')],
  ]);
}
