import type { JinjaValue } from '../jinja/values/value.ts';
import type { Table } from '../values/value.ts';
import type { WrittenVariable } from './templating/variable.ts';

/** Where a task leaves what later tasks read: with its host, or with all that it stands for under `run_once`. */
export interface TaskStore {
  /** As `register` does. With `isSecret`, every text in it is masked wherever a later task uses it. */
  set(name: string, value: JinjaValue, isSecret?: boolean): void;
  /** As `set_fact` does. Only a value that no host and no lookup has had a part in may later become a condition. */
  setWorkedOut(name: string, value: JinjaValue, origin: { isUntrusted: boolean; isFact: boolean }): void;
  /** A module's `ansible_facts`. */
  addFacts(facts: Table): void;
  clearFacts(): void;
  /** Whether any template of the run may read this fact, which is named without `ansible_`. */
  mayReadFact(name: string): boolean;

  readVariables(path: string): Map<string, WrittenVariable>;
  /** As `include_vars` does. They stay templates. */
  include(variables: Map<string, WrittenVariable>, { merges }: { merges: boolean }): void;

  /** Each says whether it has changed the inventory. */
  addHost(name: string, groups: string[], variables: Map<string, JinjaValue>, isUntrusted: boolean): boolean;
  joinGroup(name: string, parents: string[], isUntrusted: boolean): boolean;
}
