import type { Action } from '../../program/index.ts';
import type { ActionContext, Prepare, Prepared } from './context.ts';

type ActionTable = { [Name in Action['action']]: () => Promise<{ prepare: Prepare<Action & { action: Name }> }> };

// Imported on demand, so that a bundle carries only the actions that its program has.
const ACTIONS: ActionTable = {
  local: () => import('./command.ts'),
  remote: () => import('./command.ts'),
  remote_sudo: () => import('./command.ts'),
  operation: () => import('./operation.ts'),
  sftp_copy: () => import('./upload.ts'),
  sftp_fetch: () => import('./fetch.ts'),
  write: () => import('./write.ts'),
  http: () => import('./http.ts'),
  assert: () => import('./assert.ts'),
  set: () => import('./set.ts'),
  print: () => import('./print.ts'),
  prompt: () => import('./prompt.ts'),
  environ: () => import('./environ.ts'),
  exit: () => import('./exit.ts'),
  checkout: () => import('./checkout.ts'),
  checkin: () => import('./checkin.ts'),
};

export async function prepareAction(action: Action, context: ActionContext): Promise<Prepared> {
  const { prepare } = await ACTIONS[action.action]();
  return (prepare as Prepare<Action>)(action, context);
}
