import type { Expr, Requirement } from '../../../../program/index.ts';
import { readAll, readCondition } from '../expressions/read.ts';
import type { FlowPlace, WalkedRun } from '../state/place.ts';
import { FlowScope } from '../state/scope.ts';
import { enterHosts } from './hosts.ts';

/** `requires` sees the file's values and one host's, and nothing that a step sets. */
export function walkRequirements(root: FlowPlace): void {
  const { program, server, fleet } = root.analysis;
  const run: WalkedRun = {
    entry: { body: { action: 'steps', steps: [] } },
    unreached: false,
    // It holds for a provider's hosts too, once they are there.
    checkedOut: new Set(program.providers.map(({ name }) => name)),
    environ: [],
    environChanges: 0,
  };
  const place: FlowPlace = { ...root, run, scope: new FlowScope('run', server) };
  const selectorOf = ({ hosts, isGeneral, at }: Requirement): Expr | undefined =>
    hosts ??
    (isGeneral || fleet.named.length + fleet.providers.length === 0
      ? undefined
      : { kind: 'literal', value: 'all', at });
  for (const requirement of program.requires ?? []) {
    const selector = selectorOf(requirement);
    const inside = selector ? enterHosts(selector, place) : place;
    for (const { that } of requirement.conditions) readCondition(that, inside);
    readAll(inside, requirement.message);
  }
}
