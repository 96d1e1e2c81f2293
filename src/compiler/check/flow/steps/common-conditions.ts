import type { Expr } from '../../../../program/index.ts';
import { allExpressions } from '../../../../program/walk.ts';
import { truthOf } from '../expressions/conditions.ts';
import { envNameOf } from '../expressions/env.ts';
import { noFindings } from '../expressions/findings.ts';
import { mayChange } from '../expressions/identity.ts';
import { lookUp, presenceOf } from '../names/lookup.ts';
import type { FlowPlace } from '../state/place.ts';
import type { CurrentHost } from '../state/scope.ts';

/** The current host once a condition has come out as `outcome`, which joins `commonConditions` if all hosts agree on it. */
export function hostUnderCondition(condition: Expr, outcome: boolean, place: FlowPlace): CurrentHost | undefined {
  const { host, analysis } = place;
  if (!host) return undefined;
  const anyHost: FlowPlace = { ...place, when: host.commonConditions };
  const findings = noFindings();
  for (const part of allExpressions(condition)) {
    if (part.kind === 'builtin' || part.kind === 'let' || envNameOf(part) !== undefined || mayChange(part)) return host;
    if (part.kind !== 'variable') continue;
    const reading = lookUp(part.name, anyHost);
    const ofFile = analysis.root.writes.get(part.name);
    const isOutsideHosts = reading.candidates.every((write) => (write.step ? !write.host : ofFile?.includes(write)));
    if (!isOutsideHosts || reading.candidates.length === 0) return host;
    findings.readings.set(part, reading);
    findings.presence.set(part, presenceOf(reading, anyHost));
  }
  const { logic } = analysis.paths;
  const holds = truthOf(condition, anyHost, findings);
  return {
    ...host,
    commonConditions: outcome ? logic.and(host.commonConditions, holds) : logic.unless(host.commonConditions, holds),
  };
}
