import { itemsOf } from '../../files/documents/node.ts';
import type { Requirement } from '../../program/index.ts';
import { variablesRead } from '../program-queries.ts';
import type { ScenarioNode } from '../schema/nodes.ts';
import { lowerAssert } from './actions/steering.ts';
import type { Place } from './context.ts';
import { hostVariablesFor, lowerSelector } from './selectors.ts';
import { literal } from './templates/holes.ts';

const OF_A_HOST = ['facts', 'host', 'username'];

export function lowerRequirements(file: Place): Requirement[] {
  const { lowering } = file;
  const written: ScenarioNode['fields']['requires'] = lowering.document.fields.requires;
  return itemsOf(written).flatMap((node): Requirement[] => {
    const hosts = node.fields.hosts && lowerSelector(node.fields.hosts, file);
    const hostVariables = new Set([
      ...hostVariablesFor(hosts ?? literal('all', node.span), lowering),
      ...hostVariablesFor(undefined, lowering),
    ]);
    const assertion = lowerAssert(node, { ...file, hostVariables, isOnHosts: true });
    if (!assertion) return [];
    const { conditions, message } = assertion;
    const readsHost = variablesRead(assertion).some((name) => OF_A_HOST.includes(name) || hostVariables.has(name));
    return [{ hosts, conditions, message, isGeneral: hosts || readsHost ? undefined : true, at: node.span }];
  });
}
