import { randomUUID } from 'node:crypto';
import { RunViews } from '../../../runtime/cli/views.ts';
import type { ResumeOptions } from '../../../runtime/options.ts';
import type { Screen } from '../../../runtime/report/screen.ts';
import { UsageError } from '../../../values/errors.ts';
import { RunController } from '../../model/controller.ts';
import type { Preview } from '../../model/preview.ts';
import type { ViewRequest } from '../../model/request.ts';
import type { RunKind } from '../../model/run-kind.ts';
import { kindOfFlags, offeredKinds, wishFor } from '../../model/run-wish.ts';
import type { Choice } from '../api.ts';
import type { FilledScenario } from './filled-scenario.ts';

export interface StartedRun {
  id: string;
  title: string;
  choice: Choice;
  controller: RunController;
  kind: RunKind;
  offered: RunKind[];
  preview?: Preview;
}

export interface RunWishes {
  /** By default, what the command line asked for. */
  kind?: RunKind;
  /** The run that `apply` or `undo` confirms. */
  shown?: StartedRun;
  resumption?: ResumeOptions;
}

/** Runs one scenario at a time, which the terminal and the command line's files hear of too. */
export class Runner {
  latest: StartedRun | undefined;
  /** From the request until the last file is written. */
  #busy: Promise<unknown> | undefined;
  #isClosing = false;

  constructor(
    private readonly request: ViewRequest,
    private readonly screen: Screen,
  ) {}

  get active(): StartedRun | undefined {
    return this.latest?.controller.state.result ? undefined : this.latest;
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
      filled.options,
      seen,
    );
    await views.open(program, true);
    if (this.#isClosing) throw new UsageError('scc is stopping');
    const controller = new RunController(program, {
      ...options,
      ...resumption,
      lacksTerminal: true,
      listener: (event) => views.show(event),
    });
    const title = [program.name, choice.entry, choice.environment].filter(Boolean).join(' · ');
    this.latest = { id: randomUUID(), title, choice, controller, kind, preview, offered: offeredKinds(program, flags) };
    return this.latest;
  }
}
