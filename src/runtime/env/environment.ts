/** `undefined` takes a name away from what a local command would inherit. */
export type EnvEntries = Map<string, string | undefined>;

type EnvEdit = (entries: EnvEntries) => void;

/** The scenario's env at one place in the run. */
export class Environment {
  readonly #deferred = new Map<string, () => string>();

  constructor(
    private entries: EnvEntries,
    /** Names set by a step around this place, which a sequence's own `env` does not replace. */
    private readonly pinned: ReadonlySet<string> = new Set(),
    /** The next one out that `environ` changes too; none at a sequence's edge. */
    private readonly outer?: { change(edit: EnvEdit): void },
    readonly saved: Map<string, EnvEntries> = new Map(),
  ) {}

  forStep(names: string[]): Environment {
    return new Environment(this.snapshot(), new Set([...this.pinned, ...names]), this, this.saved);
  }

  /** For a sequence or a host: `environ` inside it changes nothing outside. */
  enclosed(): Environment {
    return new Environment(this.snapshot(), this.pinned, undefined, new Map(this.saved));
  }

  /** For work that runs beside other work: what `environ` changes in it shows out here only once it has ended. */
  async isolated<Result>(work: (own: Environment) => Promise<Result>): Promise<Result> {
    const edits: EnvEdit[] = [];
    const held = { change: (edit: EnvEdit) => edits.push(edit) };
    const result = await work(new Environment(this.snapshot(), this.pinned, held, new Map(this.saved)));
    for (const edit of edits) this.change(edit);
    return result;
  }

  isPinned(name: string): boolean {
    return this.pinned.has(name);
  }

  /** Sets an entry when it is first read. While it is being worked out, its name gives the value beneath it. */
  defer(name: string, compute: () => string): void {
    this.#deferred.set(name, compute);
  }

  get(name: string, inherited: Record<string, string | undefined>): string | undefined {
    const compute = this.#deferred.get(name);
    this.#deferred.delete(name);
    if (compute) this.set(name, compute());
    if (this.entries.has(name)) return this.entries.get(name);
    return Object.hasOwn(inherited, name) ? inherited[name] : undefined;
  }

  /** For this place alone. */
  set(name: string, value: string): void {
    this.entries.set(name, value);
  }

  /** For the rest of the enclosing sequence. */
  change(edit: EnvEdit): void {
    edit(this.entries);
    this.outer?.change(edit);
  }

  snapshot(): EnvEntries {
    return new Map(this.entries);
  }
}
