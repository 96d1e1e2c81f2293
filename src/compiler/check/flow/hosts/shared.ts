import type { Expr } from '../../../../program/index.ts';
import { allExpressions } from '../../../../program/walk.ts';
import { truthOf } from '../expressions/conditions.ts';
import { mayChange } from '../expressions/identity.ts';
import { envNameOf, noFindings } from '../expressions/site.ts';
import { lookUp, presenceOf } from '../names/lookup.ts';
import type { CurrentHost, Place } from '../place.ts';

/** The current host where a condition has come out as `outcome`. One that no host can answer otherwise joins `shared`. */
export function hostWhere(condition: Expr, outcome: boolean, place: Place): CurrentHost | undefined {
  const { host, analysis } = place;
  if (!host) return undefined;
  const anyHost: Place = { ...place, when: host.shared };
  const findings = noFindings();
  for (const part of allExpressions(condition)) {
    if (part.kind === 'builtin' || part.kind === 'let' || envNameOf(part) !== undefined || mayChange(part)) return host;
    if (part.kind !== 'variable') continue;
    const reading = lookUp(part.name, anyHost);
    const ofFile = analysis.root.slots.get(part.name);
    const isOutsideHosts = reading.candidates.every((write) => (write.step ? !write.host : ofFile?.includes(write)));
    if (!isOutsideHosts || reading.candidates.length === 0) return host;
    findings.readings.set(part, reading);
    findings.presence.set(part, presenceOf(reading, anyHost));
  }
  const { logic } = analysis.paths;
  const holds = truthOf(condition, anyHost, findings);
  return { ...host, shared: outcome ? logic.and(host.shared, holds) : logic.unless(host.shared, holds) };
}
