// Which steps have commands that scc watches, or that keep running.

import type { CommandAction } from './action.ts';

/** A step of a Program, or as a bundle stores it. */
interface Branching {
  body: { action: string; steps?: Branching[] };
}

export const isWatchedCommand = <Body extends object>(body: Body): body is Body & CommandAction =>
  'ready' in body || 'broken' in body || 'log' in body;

/** Whether it may leave a command running for the list of steps that holds it. */
export const leavesCommandRunning = ({ body }: Branching): boolean =>
  'ready' in body || (body.action === 'parallel' && (body.steps ?? []).some(leavesCommandRunning));

export const needsBackground = (steps: Branching[]): boolean =>
  steps.some(({ body }) => isWatchedCommand(body) || 'failFast' in body);
