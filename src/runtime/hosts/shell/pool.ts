import type { Shell } from './shell.ts';
import { type Deferred, deferred, ignore, unlessAborted } from './wait.ts';

/** One user's shells on one host. A job takes the first that is free, be it a new one or one that another job gave back. */
export class ShellPool {
  private readonly all = new Set<Shell>();
  private readonly idle: Shell[] = [];
  private readonly waiting: Deferred<Shell>[] = [];
  /** Busy when they were retired. */
  private readonly retired = new WeakSet<Shell>();
  private opening = 0;
  private hasOpened = false;

  constructor(private readonly open: () => Promise<Shell>) {}

  warm(): void {
    if (this.all.size + this.opening === 0) this.add();
  }

  async take(signal: AbortSignal): Promise<Shell> {
    signal.throwIfAborted();
    for (let shell = this.idle.pop(); shell; shell = this.idle.pop()) {
      if (shell.wire.isOpen) return shell;
      this.all.delete(shell);
    }
    const waiter = deferred<Shell>();
    this.waiting.push(waiter);
    this.grow();
    try {
      return await unlessAborted(waiter.promise, signal);
    } catch (error) {
      if (this.waiting.includes(waiter)) this.waiting.splice(this.waiting.indexOf(waiter), 1);
      else waiter.promise.then(this.give, ignore);
      throw error;
    }
  }

  readonly give = (shell: Shell): void => {
    if (this.retired.has(shell)) void shell.wire.leave();
    if (!shell.wire.isOpen) this.all.delete(shell);
    else if (this.waiting.length > 0) this.waiting.shift()?.resolve(shell);
    else this.idle.push(shell);
  };

  async close(isChosen = (_: Shell): boolean => true): Promise<void> {
    await Promise.all([...this.all].filter(isChosen).map(({ wire }) => wire.leave()));
  }

  /** None of the present shells gets another job. */
  retire(): void {
    for (const shell of this.all) this.retired.add(shell);
    for (const shell of this.idle.splice(0)) this.give(shell);
  }

  /** One at a time until the first has opened, so that a wrong password is tried only once. */
  private grow(): void {
    while (this.opening < Math.min(this.waiting.length, this.hasOpened ? Number.POSITIVE_INFINITY : 1)) this.add();
  }

  private add(): void {
    this.opening++;
    this.open().then(
      (shell) => {
        this.opening--;
        this.hasOpened = true;
        this.all.add(shell);
        this.give(shell);
        this.grow();
      },
      (error) => {
        this.opening--;
        for (const waiter of this.waiting.splice(this.opening)) waiter.reject(error);
      },
    );
  }
}
