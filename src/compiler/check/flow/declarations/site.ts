import type { Site, SiteGroup } from '../../../../program/index.ts';
import { groupsFor } from '../../../../program/site.ts';
import { readAll } from '../expressions/read.ts';
import { declare, withVariables } from '../names/writes.ts';
import type { FlowPlace } from '../state/place.ts';
import { inputFacts } from './bindings.ts';

/** Checks each group's defaults and the credentials that its hosts may use, and gives the stand-ins their variables. */
export function checkSiteDeclarations(site: Site, root: FlowPlace): void {
  const { program, fleet } = root.analysis;
  const places = new Map<SiteGroup, FlowPlace>();
  let ofEveryHost: FlowPlace = { ...root, isInHostDefinition: true };
  for (const group of site.groups) {
    const place = withVariables(ofEveryHost);
    for (const input of group.variables) declare(input, inputFacts(input, place), place);
    readAll(place, program.credentials);
    places.set(group, place);
    if (group.name === 'all') ofEveryHost = place;
  }
  for (const { tags, variables } of fleet.named) {
    for (const group of groupsFor(site, tags)) {
      for (const [name, [write]] of places.get(group)?.scope.writes ?? []) {
        // One group that needs a value, or has a default, is enough for the host to have one.
        if (write && (!variables.has(name) || write.present === undefined)) variables.set(name, write);
      }
    }
  }
}
