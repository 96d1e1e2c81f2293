import type { Action } from '../program/index.ts';
import { traitsOf } from '../program/traits.ts';
import { showText } from '../values/show.ts';

/** The user that an action asks sudo for, if it does. */
export function runsAs(action: Action): string | undefined {
  const { sudo } = traitsOf(action);
  return sudo === true ? 'root' : sudo && showText(sudo);
}
