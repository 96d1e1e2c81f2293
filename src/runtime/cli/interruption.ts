const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** npx, sudo and timeout pass on a signal that the whole group got as well, so one Ctrl-C can arrive twice. */
const ECHO_MS = 200;

/** The first signal stops the steps, the second gives up the cleanup, and the third ends the process. */
export class Interruption {
  readonly stop = new AbortController();
  readonly abandon = new AbortController();
  private echoesUntil = 0;

  constructor() {
    for (const name of SIGNALS) process.on(name, this.receive);
  }

  /** Once a cleanup step has started, another signal is a second Ctrl-C and no echo of the first. */
  stepStarted(): void {
    this.echoesUntil = 0;
  }

  release(): void {
    for (const name of SIGNALS) process.off(name, this.receive);
  }

  private readonly receive = (name: NodeJS.Signals): void => {
    if (!this.stop.signal.aborted) {
      this.echoesUntil = Date.now() + ECHO_MS;
      this.stop.abort(name);
      // A closed terminal may hang up more than once, and that must not give up the cleanup.
    } else if (name !== 'SIGHUP' && Date.now() >= this.echoesUntil) {
      this.release();
      this.abandon.abort(name);
    }
  };
}
