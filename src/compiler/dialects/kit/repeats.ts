import { builders } from '../../../program/builders.ts';
import type { Expr } from '../../../program/index.ts';
import { mapOperands } from '../../../program/operands.ts';
import { expressionsIn, isGenerator } from '../../../program/walk.ts';
import { freeParameters, namesIn, parameter, remembering } from './expr.ts';

/** An expression of up to this many nodes is written out, which reads better. */
const LARGEST_WRITTEN_OUT = 400;
const SMALLEST_NAMED = 10;

/** The number of its nodes, when each repeated part is written out. */
const sizeOf: (expr: Expr) => number = remembering((expr) =>
  expressionsIn(expr).reduce((sum, operand) => sum + sizeOf(operand), 1),
);

export const isLarge = (expr: Expr): boolean => sizeOf(expr) > LARGEST_WRITTEN_OUT;

const generates: (expr: Expr) => boolean = remembering(
  (expr) => isGenerator(expr) || expressionsIn(expr).some((operand) => generates(operand)),
);

const isWorthNaming = (expr: Expr): boolean =>
  expr.kind !== 'arrow' && expr.kind !== 'spread' && sizeOf(expr) >= SMALLEST_NAMED;

/** The whole expression or the body of an arrow, at whose start `let`s can stand. */
class LetScope {
  readonly uses = new Map<Expr, number>();
  readonly rebuilt = new Map<Expr, Expr>();
  readonly lets: [string, Expr][] = [];
  readonly #bodies = new Map<Expr, LetScope>();

  constructor(
    private readonly parameters: string[] = [],
    private readonly outer?: LetScope,
  ) {}

  /** The outermost scope in which this part means the same. A `uuid()` stays in its loop, to differ for each item. */
  homeOf(expr: Expr): LetScope {
    const belongsHere = generates(expr) || this.parameters.some((name) => freeParameters(expr).has(name));
    return this.outer && !belongsHere ? this.outer.homeOf(expr) : this;
  }

  /** The scope of a node's operands. */
  inside(expr: Expr): LetScope {
    if (expr.kind !== 'arrow') return this;
    const body = this.#bodies.get(expr) ?? new LetScope(expr.parameters.flatMap(namesIn), this);
    this.#bodies.set(expr, body);
    return body;
  }
}

/** In a large tree, names with a `let` each part that is the same object in several places. */
export function withRepeatsNamed(tree: Expr): Expr {
  if (!isLarge(tree)) return tree;
  const takenNames = new Set<string>();
  let lastNumber = 0;

  const count = (expr: Expr, scope: LetScope): void => {
    const home = scope.homeOf(expr);
    const uses = (home.uses.get(expr) ?? 0) + 1;
    home.uses.set(expr, uses);
    if (uses > 1 && isWorthNaming(expr)) return;
    if (expr.kind === 'variable') takenNames.add(expr.name);
    if (expr.kind === 'arrow') for (const name of expr.parameters.flatMap(namesIn)) takenNames.add(name);
    for (const operand of expressionsIn(expr)) count(operand, home.inside(expr));
  };

  const named = (value: Expr, home: LetScope): Expr => {
    do lastNumber++;
    while (takenNames.has(`part${lastNumber}`));
    home.lets.push([`part${lastNumber}`, value]);
    return parameter(`part${lastNumber}`);
  };

  const rebuild = (expr: Expr, scope: LetScope): Expr => {
    const home = scope.homeOf(expr);
    const done = home.rebuilt.get(expr);
    if (done) return done;
    const rebuildOperand = expr.kind === 'arrow' ? rebuildWithLets : rebuild;
    const value = mapOperands(expr, (operand) => rebuildOperand(operand, home.inside(expr)));
    const result = home.uses.get(expr) !== 1 && isWorthNaming(expr) ? named(value, home) : value;
    home.rebuilt.set(expr, result);
    return result;
  };

  const rebuildWithLets = (expr: Expr, scope: LetScope): Expr => {
    const body = rebuild(expr, scope);
    return builders.letIn(scope.lets, body);
  };

  const whole = new LetScope();
  count(tree, whole);
  return rebuildWithLets(tree, whole);
}
