import type { Action, ActionOf } from '../../program/index.ts';
import { isKnowingCommand } from '../../program/walk.ts';
import type { ActionContext, Prepare, Prepared } from '../engine/action-context.ts';
import * as command from './command.ts';
import * as commit from './commit.ts';
import * as exit from './exit.ts';
import * as print from './print.ts';
import * as reconnect from './reconnect.ts';
import * as set from './set.ts';

interface ActionModule<A extends Action> {
  prepare: Prepare<A>;
}

type ActionTable = {
  [Name in Action['action']]: ActionModule<ActionOf<Name>> | (() => Promise<ActionModule<ActionOf<Name>>>);
};

// The large ones are imported on demand, so that a bundle can leave them out.
const ACTIONS: ActionTable = {
  local: command,
  remote: command,
  remote_sudo: command,
  set,
  print,
  exit,
  reconnect,
  commit,
  assert: () => import('./assert.ts'),
  prompt: () => import('./prompt.ts'),
  environ: () => import('./environ.ts'),
  checkin: () => import('./checkin.ts'),
  checkout: () => import('./checkout.ts'),
  operation: () => import('./operation.ts'),
  sftp_copy: () => import('./upload.ts'),
  sftp_fetch: () => import('./fetch.ts'),
  write: () => import('./write.ts'),
  http: () => import('./http.ts'),
};

export async function prepareAction(action: Action, context: ActionContext): Promise<Prepared> {
  const row = isKnowingCommand(action) ? () => import('./knowing-command.ts') : ACTIONS[action.action];
  const { prepare } = typeof row === 'function' ? await row() : row;
  return (prepare as Prepare<Action>)(action, context);
}
