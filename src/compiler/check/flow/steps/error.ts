import { builtinOrigin } from '../names/origins.ts';
import { withVariables } from '../names/writes.ts';
import type { FlowPlace } from '../state/place.ts';
import { builtinKey } from '../state/scope.ts';

/** Binds `error` on the paths of this place only, since `finally` shares the scope and also runs after a success. */
export function withError(failed: FlowPlace): FlowPlace {
  const place = withVariables(failed);
  const { when } = place;
  place.scope.writes.set(builtinKey('error'), [{ origins: [builtinOrigin('error')], when }]);
  return place;
}
