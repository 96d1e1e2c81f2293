import { dirname } from 'node:path';
import { defaultScenario } from '../../compiler/find-scenario.ts';
import { exitCodeOf } from '../../runtime/exit-code.ts';
import { RunError } from '../../values/errors.ts';
import type { ViewRequest } from '../model/form/request.ts';
import { runsSteps } from '../model/launch/run-kind.ts';
import { StoppedRuns } from '../model/resume/stopped-runs.ts';
import type { RunController } from '../model/run/controller.ts';
import { someOf } from '../model/some-of.ts';
import { Display, type Mount } from './display.ts';
import { Browser } from './editors/browser.ts';
import { showPresets } from './editors/presets.ts';
import { launch } from './launch.ts';
import type { Launched, RunOrder } from './launched.ts';
import { leaveSummary } from './parting.ts';
import { RunScreen } from './screens/run.ts';
import { Setup } from './screens/setup.ts';
import { withHelp } from './text.ts';

type NextScreen = RunOrder | 'edit' | 'stopped' | 'another' | 'quit';

const FROM_THE_START = { resume: false, from: undefined, unfinishedHosts: false };
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** npx, sudo and timeout pass on a signal that the whole group got as well. */
const ECHO_MS = 200;

/** The way from screen to screen, and the way out, which always waits for a run's cleanup. */
export class TerminalSession {
  readonly #display: Display;
  /** For the terminal's own history, once it has been given back. */
  readonly #warnings: string[] = [];
  readonly #stoppedRuns = new StoppedRuns(process.env, (warning) => this.#warnings.push(warning));
  #last: Launched | undefined;
  /** Absent while the form is shown. */
  #runScreen: RunScreen | undefined;
  /** The command line's --resume holds until then. */
  #hasRunSteps = false;
  #exitCode = 0;
  #cancelledAt = 0;
  #isEnding = false;
  #end: (crash?: unknown) => void = () => {};

  constructor(
    private request: ViewRequest,
    mount: Mount,
  ) {
    this.#display = new Display(mount, {
      interrupt: () => this.#interrupt(),
      hangUp: () => this.#receive('SIGHUP'),
      crash: (error) => this.#end(error),
    });
  }

  async run(): Promise<number> {
    const { file } = this.request.choice;
    const first = file === undefined ? undefined : await Setup.open(this.request, file, this.#stoppedRuns);
    for (const name of SIGNALS) process.on(name, () => this.#receive(name));
    this.#display.terminal.take();
    const crash = await new Promise((resolve) => {
      this.#end = resolve;
      this.#visit(first).then(resolve, resolve);
    });
    this.#isEnding = true;
    this.#display.terminal.release();
    this.#running?.cancel();
    for (const warning of this.#warnings) process.stderr.write(`warning: ${warning}\n`);
    const exitCode = this.#last ? await leaveSummary(this.#last) : 0;
    if (crash) throw crash;
    return this.#exitCode || exitCode;
  }

  get #running(): RunController | undefined {
    return this.#last?.controller.state.result ? undefined : this.#last?.controller;
  }

  async #visit(first: Setup | undefined): Promise<void> {
    let setup = first ?? (await this.#choose(process.cwd(), defaultScenario()));
    while (setup && (await this.#work(setup)) === 'another')
      setup = await this.#choose(dirname(setup.scenario.file), setup.scenario.file);
  }

  async #choose(folder: string, suggested?: string): Promise<Setup | undefined> {
    const browser = await Browser.open(folder, 'scenarios', suggested);
    for (;;) {
      const file = await this.#display.show(browser.reopened());
      if (file === undefined) return undefined;
      try {
        const setup = await Setup.open(this.request, file, this.#stoppedRuns);
        // A command line that names no file speaks of the first one, and not of all that follow.
        const { choice } = this.request;
        this.request = { ...this.request, choice: { ...choice, file: choice.file ?? file } };
        return setup;
      } catch (error) {
        if (!(error instanceof RunError)) throw error;
        browser.problem = withHelp(error);
      }
    }
  }

  async #work(setup: Setup): Promise<'another' | 'quit'> {
    let next: NextScreen = 'edit';
    while (next !== 'another' && next !== 'quit' && !this.#isEnding) {
      if (next === 'edit') {
        this.#runScreen = undefined;
        setup.findStopped();
        await showPresets(setup);
        next = await this.#display.show(setup.reopened());
      } else if (next === 'stopped')
        next = setup.stopped ? await this.#watch(new RunScreen({ ...setup.stopped, kind: 'run' }, setup)) : 'edit';
      else next = (await this.#isReady(setup, next)) ? await this.#runOnce(setup, next) : 'edit';
    }
    return next === 'another' ? next : 'quit';
  }

  /** A run that follows another reads the file again. If it cannot start, the form says why. */
  async #isReady(setup: Setup, order: RunOrder): Promise<boolean> {
    if (!this.#runScreen) return true;
    if (!(await setup.reload()) || !setup.validate(order)) return false;
    // Any other run is held to what was shown by its journal or its check, or changes nothing.
    const unseen = order.kind === 'run' && !order.resumption ? setup.unseenChanges : [];
    if (unseen.length > 0) setup.notice = `The file has changed, so nothing was run. Look at ${someOf(unseen)}.`;
    return unseen.length === 0;
  }

  async #runOnce(setup: Setup, order: RunOrder): Promise<NextScreen> {
    const display = this.#display;
    const lend = (isLent: boolean): void =>
      isLent || this.#isEnding ? display.terminal.release() : display.terminal.take();
    const [earlier, earlierScreen] = [this.#last, this.#runScreen];
    const resumption = order.resumption ?? (this.#hasRunSteps ? FROM_THE_START : undefined);
    if (this.#isEnding) return 'quit';
    try {
      this.#last = await launch(setup, { ...order, resumption }, lend);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      (earlierScreen ?? setup).notice = withHelp(error);
      return earlierScreen ? this.#watch(earlierScreen) : 'edit';
    }
    this.#hasRunSteps ||= runsSteps(order.kind);
    const shown = this.#watch(new RunScreen(this.#last, setup));
    const { status, errors } = await this.#last.controller.done;
    display.refresh();
    if (status !== 'refused' || !order.resumption || !earlierScreen) return shown;
    // Only the earlier run has steps to choose another from.
    earlierScreen.notice = errors.map(withHelp).join('\n');
    this.#last = earlier ?? this.#last;
    return this.#watch(earlierScreen);
  }

  #watch(screen: RunScreen): Promise<NextScreen> {
    this.#runScreen = screen;
    return this.#display.show(screen.reopened());
  }

  /** Ctrl-C cancels a run, and then gives up its cleanup. With no run, it quits. */
  #interrupt(): void {
    if (this.#running) this.#stop();
    else {
      if (!this.#last) this.#exitCode = exitCodeOf('SIGINT');
      this.#end();
    }
  }

  #receive(name: NodeJS.Signals): void {
    // While a command has the terminal, Ctrl-C is a signal again.
    const isKey = name === 'SIGINT' && !this.#display.terminal.isTaken;
    // A closed terminal may hang up more than once, and nobody is there to mean it.
    if (name !== 'SIGHUP' || !this.#running?.stopping) this.#stop(isKey ? undefined : name);
    if (isKey) return;
    this.#exitCode ||= exitCodeOf(name);
    this.#end();
  }

  /** With no signal, it is the operator's own cancel. */
  #stop(name?: NodeJS.Signals): void {
    if (!this.#running?.stopping) {
      this.#cancelledAt = Date.now();
      this.#running?.cancel(name);
    } else if (Date.now() >= this.#cancelledAt + ECHO_MS) this.#running.abandon(name);
  }
}
