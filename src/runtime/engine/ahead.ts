import type { Step } from '../../program/index.ts';
import type { ActionResult } from './action-context.ts';

/** A step that a look has found to have nothing to change, so that it need not go to its host. */
export interface SettledStep {
  id: string;
  result: ActionResult;
}

/** Looks at several steps' work on a host at once, before their turns. */
export interface AheadHooks<Place> {
  /**
   * For steps, or iterations, that run one after another. `placeAt` gives the one at an index. What this returns is to
   * be asked for each index in order, just before that step runs.
   */
  along(placeAt: (index: number) => [Step | undefined, Place]): (index: number) => Promise<SettledStep | undefined>;
}
