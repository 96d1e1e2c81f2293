export class Closable<Result> {
  /** What the operator chose. */
  closed!: Promise<Result>;
  protected close!: (result: Result) => void;

  constructor() {
    this.reopened();
  }

  reopened(): this {
    this.closed = new Promise((resolve) => {
      this.close = resolve;
    });
    return this;
  }
}
