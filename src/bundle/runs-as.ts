import { showText } from '../compiler/emit/show.ts';
import type { Action } from '../program/index.ts';

/** The user that an action asks sudo for, if it does. */
export function runsAs(action: Action): string | undefined {
  if (action.action === 'remote_sudo') return action.user ? showText(action.user) : 'root';
  if (!('sudo' in action) || !action.sudo) return undefined;
  return action.sudo === true ? 'root' : showText(action.sudo);
}
