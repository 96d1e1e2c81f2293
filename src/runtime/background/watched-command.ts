// A command with `ready`, `broken` or `log`.

import { resolve } from 'node:path';
import type { CommandAction } from '../../program/index.ts';
import { USUAL_INTERVAL_MS } from '../../program/probe.ts';
import type { ActionContext, ActionResult, Prepared } from '../engine/action-context.ts';
import type { ActionAttempt, KeptCommand } from '../engine/background.ts';
import { type Frame, withPrefix } from '../engine/frame.ts';
import { startAndKeep } from './keep-running.ts';
import { Lookout, type ProbePlace } from './probe.ts';
import { Watch } from './watch.ts';

export async function prepareWatched(
  action: CommandAction,
  context: ActionContext,
  attempt: ActionAttempt<Frame>,
  kept: KeptCommand[],
): Promise<Prepared> {
  const { run } = attempt.frame;
  if (action.ready) prefixItsLines(attempt);
  const place = placeOf(action, context, run.options.cwd);
  const ready = action.ready && new Lookout(action.ready, USUAL_INTERVAL_MS.ready, place);
  const broken = action.broken && new Lookout(action.broken, USUAL_INTERVAL_MS.broken, place);
  const log = action.log && place.path(action.log);
  const watch = new Watch({ ready, broken, log: run.performer.makesChanges ? log : undefined }, attempt.sinks);
  const command = await run.prepareAction(action, { ...context, signal: watch.signal });

  const watched = (work: () => Promise<ActionResult>) => (): Promise<ActionResult> =>
    action.ready && ready
      ? startAndKeep({ ...attempt, probe: action.ready, ready, watch, kept }, work)
      : watch.following(context.signal, watch.run(work));
  return { ...command, perform: watched(command.perform), check: command.check && watched(command.check) };
}

/** They will come among those of later steps. A `parallel` has given it that prefix already. */
function prefixItsLines({ progress: { step, ref }, frame }: ActionAttempt<Frame>): void {
  const name = step.name ?? step.id;
  if (!`/${frame.prefix}/`.includes(`/${name}/`)) ref.prefix = withPrefix(frame, name);
}

/** The step's `cwd` may be a folder on a host, so paths on this machine start in the run's own. */
const placeOf = (action: CommandAction, context: ActionContext, cwd: string): ProbePlace => ({
  ...context,
  machine: action.action === 'local' ? context.local : context.remote,
  path: (expr) =>
    resolve(
      cwd,
      context.text(expr).replace(/^~(?=\/|$)/, () => context.home),
    ),
});
