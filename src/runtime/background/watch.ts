import { RunError } from '../../values/errors.ts';
import type { ActionResult } from '../engine/action-context.ts';
import type { ShownStreams } from '../engine/background.ts';
import { withAbort } from '../engine/steps/signals.ts';
import { deferred } from '../hosts/shell/wait.ts';
import { appendToLog, createLog } from './log-file.ts';
import { lineGatherer } from './matches.ts';
import type { Lookout } from './probe.ts';

const STREAMS = ['stdout', 'stderr'] as const;

/** A command's `ready`, `broken` and `log`, with their values filled in. */
export interface Watching {
  ready?: Lookout;
  broken?: Lookout;
  log?: string;
}

/** One run of a command, with its probes and its log. */
export class Watch {
  readonly #controller = new AbortController();
  readonly #gatherers = { stdout: lineGatherer(), stderr: lineGatherer() };
  readonly #readiness = deferred<undefined>();
  /** Why scc itself has failed the command. */
  #fault: unknown;

  constructor(
    private readonly watching: Watching,
    private readonly sinks: ShownStreams,
  ) {}

  /** The one that the command must be given. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get readiness(): Promise<undefined> {
    return this.#readiness.promise;
  }

  stop(reason: unknown): void {
    this.#controller.abort(reason);
  }

  /** While `work` lasts, this signal stops the command. */
  following<T>(signal: AbortSignal, work: Promise<T>): Promise<T> {
    const follow = (): void => this.stop(signal.reason);
    if (signal.aborted) follow();
    signal.addEventListener('abort', follow);
    return work.finally(() => signal.removeEventListener('abort', follow));
  }

  /** Rejects with the reason of `stop`, unless the command had failed by then. */
  async run(perform: () => Promise<ActionResult>): Promise<ActionResult> {
    const { ready, broken, log } = this.watching;
    if (log) createLog(log);
    this.#listen();
    const [ending] = await withAbort(this.signal, async (looking) => {
      const looks = [
        ready?.watch(looking.signal).then((isFound) => isFound && this.#readiness.resolve(undefined)),
        broken?.watch(looking.signal).then((isFound) => isFound && this.#breakDown(broken)),
      ].map((look) => look?.catch(this.#fail));
      return Promise.allSettled([perform().finally(() => looking.abort()), ...looks]);
    });
    await this.#endOutput();
    // What it printed since the last look must not pass for lack of time.
    if (broken?.sought.hear && (await broken.look(this.signal))) this.#breakDown(broken);
    if (this.#fault !== undefined) throw this.#fault;
    if (ending.status === 'rejected') throw ending.reason;
    return ending.value;
  }

  #breakDown({ sought }: Lookout): void {
    this.#fail(new RunError(`the command is broken: scc found ${sought.description}`));
  }

  readonly #fail = (error: unknown): void => {
    this.#fault ??= error;
    this.stop(error);
  };

  #listen(): void {
    for (const stream of STREAMS)
      this.sinks[stream].onShown = (data) => this.#take(this.#gatherers[stream].write(data));
  }

  async #endOutput(): Promise<void> {
    for (const stream of STREAMS) {
      await this.sinks[stream].end();
      this.#take(this.#gatherers[stream].end());
    }
  }

  #take(wholeLines: Buffer): void {
    const { ready, broken, log } = this.watching;
    if (wholeLines.length === 0) return;
    try {
      if (log) appendToLog(log, wholeLines);
      // What it prints while it is being stopped says nothing of its health.
      if (!this.signal.aborted) for (const lookout of [ready, broken]) lookout?.sought.hear?.(wholeLines);
    } catch (error) {
      this.#fail(error);
    }
  }
}
