import type { Action, Body, Step } from './index.ts';
import { runsOnHost } from './walk.ts';

/** It brings a host to a state, so a look may find that it has nothing to do. */
export const isAboutState = (body: Body): body is Extract<Action, { action: 'operation' | 'write' | 'sftp_copy' }> =>
  ['operation', 'write', 'sftp_copy'].includes(body.action) && runsOnHost(body);

export const mayLookAhead = (steps: Step[]): boolean => steps.some(({ body }) => isAboutState(body));
