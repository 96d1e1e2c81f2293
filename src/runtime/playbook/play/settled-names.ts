import { tasksOf } from '../../../playbook/all-tasks.ts';
import { entryNamed, isTemplate, textsIn } from '../../../playbook/data.ts';
import type { HostValues } from '../../../playbook/variables/index.ts';
import type { Playbook, PlayData } from '../../../program/playbook.ts';
import { RunError } from '../../../values/errors.ts';

/** What changes as a run goes on, and the facts that only some module brings. */
const PASSING =
  /\b(hostvars|vars|groups|group_names|ansible_play_(hosts|batch)|play_hosts|ansible_failed_\w+|ansible_local|packages|services|getent_\w+|lookup|query|q|now|random|shuffle|exists|is (not )?(file|directory|link))\b/;

const OF_THE_HOST = /^(ansible_|inventory_hostname|item$|role_path$|playbook_dir$)/;

/** The variables of one host that no task can change before a later one reads them. */
export class SettledNames {
  readonly #unsettled = new Set<string>();
  /** Some task sets variables whose names cannot be told. */
  #isBlind = false;

  constructor(
    playbook: Playbook,
    private readonly hasFacts: boolean,
  ) {
    for (const { module, keywords, options, computedOptions } of tasksOf(playbook)) {
      const facts = module === 'set_fact' ? options.map(({ key }) => key) : [];
      const names = [...textsIn(entryNamed(keywords, 'register')?.data ?? null), ...facts];
      this.unsettle(names.some(isTemplate) || (module === 'set_fact' && computedOptions) ? undefined : names);
    }
  }

  /** Undefined stands for any name. */
  unsettle(names: string[] | undefined): void {
    if (!names) this.#isBlind = true;
    for (const name of names ?? []) this.#unsettled.add(name);
  }

  /** What `work` gives, if it is sure to give the same when the run gets there. `written` is the text that it works out. */
  foretell<Result>(written: PlayData[], values: HostValues, work: () => Result): Result | undefined {
    if (textsIn(written).some((text) => PASSING.test(text))) return undefined;
    try {
      const result = work();
      return [...values.namesRead].every((name) => this.#isSettled(name)) ? result : undefined;
    } catch (error) {
      if (error instanceof RunError) return undefined;
      throw error;
    }
  }

  #isSettled(name: string): boolean {
    if (this.#unsettled.has(name) || PASSING.test(name)) return false;
    if (name.startsWith('ansible_') && !this.hasFacts) return false;
    return !this.#isBlind || OF_THE_HOST.test(name);
  }
}
