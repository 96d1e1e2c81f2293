import { randomUUID } from 'node:crypto';
import { RunViews } from '../../../runtime/cli/views.ts';
import type { Screen } from '../../../runtime/report/screen.ts';
import { UsageError } from '../../../values/errors.ts';
import type { ViewRequest } from '../../model/form/request.ts';
import type { Preview } from '../../model/launch/preview.ts';
import { RUN_KINDS, type RunKind, runsSteps } from '../../model/launch/run-kind.ts';
import { kindOfFlags, offeredKinds, wishFor } from '../../model/launch/run-wish.ts';
import type { Resumption } from '../../model/resume/resumption.ts';
import type { NamedRun, StoppedRuns } from '../../model/resume/stopped-runs.ts';
import { RunController } from '../../model/run/controller.ts';
import { titleOf } from '../../model/scenario/subject.ts';
import type { Choice } from '../api.ts';
import type { FilledScenario } from './filled-scenario.ts';

export interface ShownRun extends NamedRun {
  kind: RunKind;
  offered: RunKind[];
  preview?: Preview;
  resumption?: Resumption;
}

export interface StartedRun extends ShownRun {
  controller: RunController;
}

export interface RunWishes {
  /** By default, what the command line asked for. */
  kind?: RunKind;
  /** The run that `apply` or `undo` confirms. */
  shown?: StartedRun;
  resumption?: Resumption;
}

/** Runs one scenario at a time, which the terminal and the command line's files hear of too. */
export class Runner {
  latest: StartedRun | undefined;
  /** From the request until the last file is written. */
  #busy: Promise<unknown> | undefined;
  #isClosing = false;
  /** For each file, the stopped run that a page was last given. */
  readonly #shownStopped = new Map<string, ShownRun>();

  constructor(
    private readonly request: ViewRequest,
    private readonly screen: Screen,
    private readonly stoppedRuns: StoppedRuns,
  ) {}

  get active(): StartedRun | undefined {
    return this.latest?.controller.state.result ? undefined : this.latest;
  }

  /** The run of this choice that can be resumed, which later dry runs, checks and refusals have left as it was. */
  stopped(choice: Choice): ShownRun | undefined {
    const found = this.stoppedRuns.find(choice);
    const run = found && { ...found, kind: 'run' as const, offered: [] };
    if (run) this.#shownStopped.set(choice.file, run);
    else this.#shownStopped.delete(choice.file);
    return run;
  }

  /** The latest run or a stopped one. */
  withId(id: string): ShownRun | undefined {
    return [this.latest, ...this.#shownStopped.values()].find((run) => run?.id === id);
  }

  /** Gives the run's id as soon as it has begun. */
  async start(prepare: () => Promise<FilledScenario>, wishes: RunWishes): Promise<string> {
    if (this.#busy) throw new UsageError('a run is already under way', 'wait for it, or cancel it');
    const views = new RunViews(this.screen, this.request.parsed.flags);
    const begun = prepare().then((prepared) => this.#begin(prepared, wishes, views));
    // The caller hears of a fault through `begun`.
    this.#busy = Promise.allSettled([begun.then(({ controller }) => controller.done)])
      .then(() => views.close())
      .finally(() => {
        this.#busy = undefined;
      });
    // A refused request must not be in the way of the next.
    await begun.catch(() => this.#busy);
    return (await begun).id;
  }

  async close(signal: NodeJS.Signals): Promise<void> {
    this.#isClosing = true;
    this.latest?.controller.cancel(signal);
    await this.#busy;
  }

  async #begin(
    filled: FilledScenario,
    { kind: wanted, shown, resumption }: RunWishes,
    views: RunViews,
  ): Promise<StartedRun> {
    const { choice } = filled;
    const { flags } = this.request.parsed;
    const seen = shown?.controller.state.result?.status === 'ok' ? shown.preview : undefined;
    const { kind, program, options, preview } = await wishFor(
      wanted ?? kindOfFlags(flags),
      filled,
      { ...filled.options, ...resumption },
      seen,
    );
    await views.open(program, true);
    if (this.#isClosing) throw new UsageError('scc is stopping');
    const controller = new RunController(program, {
      ...options,
      lacksTerminal: true,
      listener: (event) => views.show(event),
    });
    const title = titleOf(program, choice, RUN_KINDS[kind].subject);
    const offered = offeredKinds(program, flags);
    this.latest = { id: randomUUID(), title, choice, controller, kind, preview, offered, resumption };
    if (runsSteps(kind)) this.stoppedRuns.follow(this.latest, program);
    return this.latest;
  }
}
