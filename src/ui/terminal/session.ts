import { dirname } from 'node:path';
import { defaultScenario } from '../../compiler/find-scenario.ts';
import { exitCodeOf } from '../../runtime/exit-code.ts';
import type { RunController } from '../model/controller.ts';
import type { ViewRequest } from '../model/request.ts';
import { Display, type Mount } from './display.ts';
import { Browser } from './editors/browser.ts';
import { launch } from './launch.ts';
import type { Resumption } from './launched.ts';
import { leaveSummary } from './parting.ts';
import { RunScreen } from './screens/run.ts';
import { Setup } from './screens/setup.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** npx, sudo and timeout pass on a signal that the whole group got as well. */
const ECHO_MS = 200;

/** The way from screen to screen, and the way out, which always waits for a run's cleanup. */
export class TerminalSession {
  readonly #display: Display;
  #last: RunScreen | undefined;
  #exitCode = 0;
  #cancelledAt = 0;
  #isEnding = false;
  #end: (crash?: unknown) => void = () => {};

  constructor(
    private readonly request: ViewRequest,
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
    const first = file === undefined ? undefined : await Setup.open(this.request, file);
    for (const name of SIGNALS) process.on(name, () => this.#receive(name));
    this.#display.terminal.take();
    const crash = await new Promise((resolve) => {
      this.#end = resolve;
      this.#visit(first).then(resolve, resolve);
    });
    this.#isEnding = true;
    this.#display.terminal.release();
    this.#running?.cancel();
    const exitCode = this.#last ? await leaveSummary(this.#last.launched) : 0;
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
    const file = await this.#display.show(await Browser.open(folder, 'scenarios', suggested));
    return file === undefined ? undefined : Setup.open(this.request, file);
  }

  async #work(setup: Setup): Promise<'another' | 'quit'> {
    let next: 'edit' | 'again' | 'another' | 'quit' | Resumption = 'edit';
    while (next !== 'another' && next !== 'quit' && !this.#isEnding) {
      if (next === 'edit') {
        const chosen = await this.#display.show(setup.reopened());
        if (chosen !== 'run') return chosen;
      } else await setup.reload();
      // The command line's --resume is for the first run only.
      const fresh = this.#last ? { resume: false, from: undefined } : {};
      next = await this.#runOnce(setup, typeof next === 'object' ? next : fresh);
    }
    return next === 'another' ? next : 'quit';
  }

  async #runOnce(setup: Setup, resumption: Resumption): RunScreen['closed'] {
    const display = this.#display;
    const lend = (isLent: boolean): void =>
      isLent || this.#isEnding ? display.terminal.release() : display.terminal.take();
    const launched = this.#isEnding ? undefined : await launch(this.request, setup, resumption, lend);
    if (!launched) return 'edit';
    const earlier = this.#last;
    this.#last = new RunScreen(launched, setup);
    const shown = display.show(this.#last);
    const { status, errors } = await launched.controller.done;
    display.refresh();
    if (status !== 'refused' || !resumption.resume || !earlier) return shown;
    // Only the earlier run has steps to choose another from.
    earlier.notice = errors.map(({ message }) => message).join('\n');
    this.#last = earlier;
    return display.show(earlier.reopened());
  }

  /** Ctrl-C cancels a run, and then gives up its cleanup. With no run, it quits. */
  #interrupt(): void {
    if (this.#running) this.#stop('SIGINT');
    else {
      if (!this.#last) this.#exitCode = exitCodeOf('SIGINT');
      this.#end();
    }
  }

  #receive(name: NodeJS.Signals): void {
    // While a command has the terminal, Ctrl-C is a signal again.
    const isKey = name === 'SIGINT' && !this.#display.terminal.isTaken;
    // A closed terminal may hang up more than once, and nobody is there to mean it.
    if (name !== 'SIGHUP' || !this.#running?.stopping) this.#stop(name);
    if (isKey) return;
    this.#exitCode ||= exitCodeOf(name);
    this.#end();
  }

  #stop(name: NodeJS.Signals): void {
    if (!this.#running?.stopping) {
      this.#cancelledAt = Date.now();
      this.#running?.cancel(name);
    } else if (Date.now() >= this.#cancelledAt + ECHO_MS) this.#running.abandon(name);
  }
}
