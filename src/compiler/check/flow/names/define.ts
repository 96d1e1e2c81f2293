import type { Expr, Input, Span } from '../../../../program/index.ts';
import { allExpressions, keyOf } from '../../../../program/walk.ts';
import { inDependencyOrder } from '../../../dependency-order.ts';
import { valueCycle } from '../../../diagnostics/catalogue/flow.ts';
import { envNameOf } from '../expressions/site.ts';
import { type Place, spanOf } from '../place.ts';
import { type Declared, declare } from './bind.ts';
import { UNTYPED } from './origins.ts';
import type { Content } from './scope.ts';

/** A value that may refer to its neighbours in any order. Without `as` it is no variable. */
export interface Definition {
  name: string;
  at?: Span;
  value?: Expr;
  as?: Declared;
  check(): Content | undefined;
}

const MOST_LINKS_SHOWN = 5;

export function inputDefinition(input: Input, check: () => Content): Definition {
  return { name: input.name, at: input.at, value: input.default, as: 'input', check };
}

/** Checks and declares each after those that it uses, and reports cycles. */
export function define(all: Definition[], place: Place): void {
  const byName = new Map(all.map((definition) => [definition.name, definition]));
  const inCycle = new Set<Definition>();
  const onCycle = (members: [Definition, ...Definition[]]): void => {
    if (!members.some((member) => inCycle.has(member))) reportCycle(members, place);
    for (const member of members) inCycle.add(member);
  };
  const ordered = inDependencyOrder(byName.values(), (user) => usedBy(user, byName), onCycle);
  for (const member of inCycle) if (member.as) declare(member, { origins: [UNTYPED] }, place);
  for (const definition of ordered) {
    const content = definition.check();
    if (content && definition.as && !inCycle.has(definition)) declare(definition, content, place, definition.as);
  }
}

function usedBy(user: Definition, byName: Map<string, Definition>): Definition[] {
  const isEnv = (expr: Expr): boolean => expr.kind === 'variable' && expr.name === 'env' && !byName.has('env');
  return allExpressions(user.value ?? {}).flatMap((expr) => {
    if (expr.kind === 'variable') return byName.get(expr.name) ?? [];
    const envName = expr.kind === 'member' && isEnv(expr.object) ? keyOf(expr) : envNameOf(expr);
    const used = envName === undefined ? undefined : byName.get(`env.${envName}`);
    // `PATH = "{env:PATH}:/opt/bin"` reads the value from outside.
    return used && used !== user ? used : [];
  });
}

function reportCycle(members: [Definition, ...Definition[]], place: Place): void {
  const [first = members[0], ...rest] = members.filter(({ name }) => !name.includes('#'));
  const notes = rest.slice(0, MOST_LINKS_SHOWN).map((member, index) => ({
    message: `\`${member.name}\` uses \`${(rest[index + 1] ?? first).name}\``,
    at: spanOf(member, place),
  }));
  const chain = [first, ...rest, first].map(({ name }) => name.replace(/#.*/, ''));
  place.analysis.diagnostics.report(valueCycle(chain), spanOf(first, place), notes);
}
