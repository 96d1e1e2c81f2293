import { isWatchedCommand, leavesCommandRunning } from '../../program/background.ts';
import type { Action, Entry, Parallel, Step } from '../../program/index.ts';
import type { ActionContext, Prepared } from '../engine/action-context.ts';
import type { ActionAttempt, BackgroundHooks, KeptCommand } from '../engine/background.ts';
import type { Frame, Run } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import type { Outcome } from '../engine/outcome.ts';
import { FailFast } from './fail-fast.ts';
import { withKeeper } from './keeper.ts';
import { prepareWatched } from './watched-command.ts';

export class Background implements BackgroundHooks<Frame> {
  readonly #failFast = new FailFast();
  readonly #kept: KeptCommand[] = [];

  constructor(
    run: Run,
    private readonly entry: Entry,
  ) {
    run.observers.push(this.#failFast);
  }

  aroundList(steps: Step[], frame: Frame, work: (frame: Frame) => Promise<Outcome>): Promise<Outcome> | undefined {
    // The entry point's own list keeps those with `scope: run`.
    return steps === this.entry.body.steps || steps.some(leavesCommandRunning) ? withKeeper(frame, work) : undefined;
  }

  aroundParallel(
    parallel: Parallel,
    frame: Frame,
    work: (parallel: Parallel, frame: Frame) => Promise<Outcome>,
  ): Promise<Outcome> | undefined {
    if (!parallel.failFast || frame.run.performer.goesOnAfterFailure) return undefined;
    return this.#failFast.run(parallel.steps, frame, (here) => work(parallel, here));
  }

  prepare(action: Action, context: ActionContext, attempt: ActionAttempt<Frame>): Promise<Prepared> | undefined {
    return isWatchedCommand(action) ? prepareWatched(action, context, attempt, this.#kept) : undefined;
  }

  async stopOn(host: RunHost): Promise<void> {
    await Promise.all(this.#kept.filter((command) => command.host === host).map(({ stop }) => stop()));
  }
}
