import type { Command, Expr, Input, Span } from '../../../../program/index.ts';
import { allExpressions, keyOf } from '../../../../program/walk.ts';
import { inDependencyOrder } from '../../../dependency-order.ts';
import { valueCycle } from '../../../diagnostics/catalogue/flow.ts';
import { envNameOf } from '../expressions/env.ts';
import { UNTYPED } from '../names/origins.ts';
import { declare } from '../names/writes.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { isLiftedHole, type ValueFacts, writtenName } from '../state/scope.ts';
import type { DeclarationKind } from '../state/unused-names.ts';

/** One of a group of values that may refer to one another in any order. Without `as`, it is checked but not declared. */
export interface ValueDefinition {
  name: string;
  at?: Span;
  /** What it is worked out from. */
  value?: Expr | Command;
  as?: DeclarationKind;
  check(): ValueFacts | undefined;
}

const MOST_LINKS_SHOWN = 5;

export function inputDefinition(input: Input, check: () => ValueFacts): ValueDefinition {
  return { name: input.name, at: input.at, value: input.default ?? input.command, as: 'input', check };
}

/** Checks and declares each after those that it uses, and reports cycles. */
export function defineAll(all: ValueDefinition[], place: FlowPlace): void {
  const byName = new Map(all.map((definition) => [definition.name, definition]));
  const inCycle = new Set<ValueDefinition>();
  const onCycle = (members: [ValueDefinition, ...ValueDefinition[]]): void => {
    if (!members.some((member) => inCycle.has(member))) reportCycle(members, place);
    for (const member of members) inCycle.add(member);
  };
  const ordered = inDependencyOrder(byName.values(), (user) => usedBy(user, byName), onCycle);
  for (const member of inCycle) if (member.as) declare(member, { origins: [UNTYPED] }, place);
  for (const definition of ordered) {
    const facts = definition.check();
    if (facts && definition.as && !inCycle.has(definition)) declare(definition, facts, place, definition.as);
  }
}

function usedBy(user: ValueDefinition, byName: Map<string, ValueDefinition>): ValueDefinition[] {
  const isEnv = (expr: Expr): boolean => expr.kind === 'variable' && expr.name === 'env' && !byName.has('env');
  return allExpressions(user.value ?? {}).flatMap((expr) => {
    if (expr.kind === 'variable') return byName.get(expr.name) ?? [];
    const envName = expr.kind === 'member' && isEnv(expr.object) ? keyOf(expr) : envNameOf(expr);
    const used = envName === undefined ? undefined : byName.get(`env.${envName}`);
    // `PATH = "{env:PATH}:/opt/bin"` reads the value from outside.
    return used && used !== user ? used : [];
  });
}

function reportCycle(members: [ValueDefinition, ...ValueDefinition[]], place: FlowPlace): void {
  const [first = members[0], ...rest] = members.filter(({ name }) => !isLiftedHole(name));
  const notes = rest.slice(0, MOST_LINKS_SHOWN).map((member, index) => ({
    message: `\`${member.name}\` uses \`${(rest[index + 1] ?? first).name}\``,
    at: spanOf(member, place),
  }));
  const chain = [first, ...rest, first].map(({ name }) => writtenName(name));
  place.analysis.diagnostics.report(valueCycle(chain), spanOf(first, place), notes);
}
