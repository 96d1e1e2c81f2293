import type { Expr, Type } from '../../../program/index.ts';
import { UNKNOWN } from '../../../program/type.ts';
import { allExpressions } from '../../../program/walk.ts';
import type { Message } from '../../../values/message.ts';
import type { Reads } from '../../check/contracts.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { NOWHERE } from '../../diagnostics/nowhere.ts';
import { NEEDS, type Need } from './needs.ts';
import { informativeExprs, isStepRecord } from './shapes.ts';

/** Holds typed expressions to what their places need. */
export class Judge {
  constructor(
    readonly reads: Reads,
    readonly diagnostics: Diagnostics,
    /** Blamed for a node that the compiler made, and so has no place of its own. */
    readonly root?: Expr,
  ) {}

  within(root: Expr): Judge {
    return new Judge(this.reads, this.diagnostics, root);
  }

  report(message: Message, expr: Expr): void {
    const at = expr.at ?? allExpressions([expr, this.root]).find((part) => part.at)?.at;
    this.diagnostics.report(message, at ?? NOWHERE);
  }

  /** Whether it fits; if not, that is reported. `user` is what needs it, such as an operator. */
  need(expr: Expr, need: Need, user = ''): boolean {
    const { fits, fault } = NEEDS[need];
    const misfit = this.#possibilities(expr).find(([, type]) => type.is !== 'unknown' && !fits(type));
    const isReported = misfit && allExpressions(misfit[0]).some((part) => this.isUndeclared(part));
    if (misfit && !isReported) this.report(fault(...misfit, user), misfit[0]);
    return !misfit;
  }

  /** Flow analysis has reported it. */
  isUndeclared(expr: Expr): boolean {
    return (expr.kind === 'variable' || isStepRecord(expr)) && !this.reads.has(expr);
  }

  /** `env.N ?? 3` has no one type, but each side has, and each must fit. So has a variable set in several places. */
  #possibilities(expr: Expr): [Expr, Type][] {
    const type = expr.type ?? UNKNOWN;
    if (type.is !== 'unknown') return [[expr, type]];
    if (expr.kind === 'let') return this.#possibilities(expr.body);
    const choices =
      expr.kind === 'conditional'
        ? [expr.yes, expr.no]
        : expr.kind === 'binary' && expr.operator === '??'
          ? [expr.left, expr.right]
          : [];
    if (choices.length > 0) return informativeExprs(choices).flatMap((choice) => this.#possibilities(choice));
    return (this.reads.get(expr)?.origins ?? []).map((origin) => [
      expr,
      (origin.from === 'value' ? origin.expr.type : origin.from === 'declaration' ? origin.type : undefined) ?? UNKNOWN,
    ]);
  }
}
