import { createHash } from 'node:crypto';
import type { RunOptions, UndoTarget } from '../../../runtime/options.ts';
import { UsageError } from '../../../values/errors.ts';
import { toJson } from '../../../values/json.ts';
import type { OpenedScenario } from '../scenario/scenario.ts';
import { someOf } from '../some-of.ts';
import { changedNames, type Digests, digestsOfSource, namedSources, type WatchedSource } from './local-sources.ts';

const ONLY_ITSELF = ['**'];

/** What a check, or a look at an undo, rested on, so that the run which confirms it can be held to the same. */
export class Preview {
  /** The run that an `undo-check` has found. */
  undoTarget: UndoTarget | undefined;
  /** To `vars_prompt`. Two plays may ask for one name. */
  readonly #answers = new Map<string, Set<string>>();
  readonly #sources = new Map<string, { source: WatchedSource; digests: Promise<Digests> }>();

  private constructor(
    readonly kind: 'check' | 'undo-check',
    private readonly options: RunOptions,
    private readonly basis: Digests,
  ) {}

  static async begin(kind: Preview['kind'], scenario: OpenedScenario, options: RunOptions): Promise<Preview> {
    return new Preview(kind, options, await basisOf(scenario, options));
  }

  /** For the options of the run that only looks. */
  get hooks(): Partial<RunOptions> {
    return {
      onAnswer: (name, answer) => this.#answers.set(name, new Set(this.#answers.get(name)).add(answer)),
      onSource: ({ path, base, isOnlyInBase }, exclude = ONLY_ITSELF) =>
        this.#watch({ path, base, isOnlyInBase, exclude }),
      objectToUndo: (target) => {
        this.undoTarget = target;
        return undefined;
      },
    };
  }

  /** The options of the run that does what was shown. Throws a UsageError that names what has changed since. */
  async confirm(scenario: OpenedScenario, options: RunOptions): Promise<RunOptions> {
    const changed = changedNames(this.basis, await basisOf(scenario, options));
    for (const { source, digests } of this.#sources.values())
      changed.push(...changedNames(await digests, await digestsOfSource(source, options)));
    const names = [...new Set(changed)];
    if (names.length > 0) throw this.#outdated(`${someOf(names)} ${names.length > 1 ? 'have' : 'has'} changed`);
    const answers = new Map(options.answers);
    for (const [name, [answer = '', other]] of this.#answers) if (other === undefined) answers.set(name, answer);
    return { ...options, answers, objectToUndo: (target) => this.#objectionTo(target) };
  }

  /** Only the run knows a path that is made from its values. */
  #watch(source: WatchedSource): void {
    const key = JSON.stringify(source);
    if (!this.#sources.has(key)) this.#sources.set(key, { source, digests: digestsOfSource(source, this.options) });
  }

  #objectionTo({ id, hosts }: UndoTarget): UsageError | undefined {
    if (id !== this.undoTarget?.id) return this.#outdated('another run has become the one to undo');
    const isSame = hosts.join('\n') === this.undoTarget.hosts.join('\n');
    return isSame ? undefined : this.#outdated('the hosts on which that run stands have changed');
  }

  #outdated(what: string): UsageError {
    const [since, help] = this.kind === 'check' ? ['the check', 'check again'] : ['the undo was shown', 'look again'];
    return new UsageError(`${what} since ${since}, so nothing was done`, help);
  }
}

const digestOf = (part: unknown): string =>
  createHash('sha256')
    .update(JSON.stringify(part ?? null))
    .digest('hex');

/** All that is known before the run, by the names that a refusal gives it. */
async function basisOf(scenario: OpenedScenario, options: RunOptions): Promise<Digests> {
  const { hosts, ...program } = scenario.program ?? {};
  const { entry, inventories, inputs = [], flags = {} } = options;
  const parts: Record<string, unknown> = {
    [scenario.playbookFiles ? 'the playbook' : 'the scenario']: [scenario.file, scenario.environment, program],
    'the inventory': [hosts, inventories],
    'the entry point': entry,
    'where to resume': [options.resume === true, options.from, options.unfinishedHosts === true],
    'the limit': [options.limit, flags.limit],
    'the choice of tags': [options.only, options.skip, flags.tags, flags['skip-tags']],
    'the choice to keep a history': flags['keep-history'],
    'an extra variable': flags['extra-vars'],
    ...Object.fromEntries(inputs.map(({ name, value }) => [`the input ${name}`, toJson(value)])),
  };
  const basis: Digests = new Map(Object.entries(parts).map(([name, part]) => [name, digestOf(part)]));
  for (const source of namedSources(scenario, options))
    for (const [name, digest] of await digestsOfSource(source, options)) basis.set(name, digest);
  return basis;
}
