import type { HostDefinition } from '../../../../program/index.ts';
import { inDependencyOrder } from '../../../dependency-order.ts';
import { jumpCycle } from '../../../diagnostics/catalogue/flow.ts';
import { readAll } from '../expressions/read.ts';
import { withVariables } from '../names/writes.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { declareAll } from './bindings.ts';
import { checkSiteDeclarations } from './site.ts';

/** Checks each host's fields, and gives the fleet each host's variables. */
export function checkHostDefinitions(root: FlowPlace): void {
  const { program, fleet, server } = root.analysis;
  const unusedCredentials = new Map(Object.entries(program.credentials));
  const members = [...(program.site ? [] : fleet.named), fleet.server];
  for (const [index, host] of [...program.hosts, program.server].filter((host) => host !== undefined).entries()) {
    const place = { ...withVariables(root), isInHostDefinition: true };
    const { variables, ...fields } = host;
    declareAll(variables, place);
    for (const [name, writes] of place.scope.writes) {
      for (const write of writes) members[index]?.variables.set(name, write);
      if (host === program.server) server.writes.set(name, writes);
    }
    const inherited = Object.entries(program.credentials).filter(
      ([field]) => host[field as keyof HostDefinition] === undefined,
    );
    readAll(place, fields, inherited);
    for (const [field] of inherited) unusedCredentials.delete(field);
  }
  if (program.site) checkSiteDeclarations(program.site, root);
  else readAll({ ...root, isInHostDefinition: true }, [...unusedCredentials]);
  refuseJumpCycles(root);
}

function refuseJumpCycles(root: FlowPlace): void {
  const { program, diagnostics } = root.analysis;
  const byName = new Map(program.hosts.map((host) => [host.name, host]));
  const jumpsOf = ({ jump }: HostDefinition): HostDefinition[] =>
    (jump?.kind === 'text' ? jump.parts : [jump])
      .map((part) => (part?.kind === 'literal' ? part.value : '{}'))
      .join('')
      .split(',')
      .flatMap((name) => byName.get(name.trim()) ?? []);
  inDependencyOrder(program.hosts, jumpsOf, (hosts) => {
    const [first] = hosts;
    diagnostics.report(jumpCycle([...hosts, first].map(({ name }) => name)), spanOf(first.jump ?? first, root));
  });
}
