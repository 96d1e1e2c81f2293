import { FIELD_OF } from '../../inventory/ansible/settings.ts';
import { mistake } from '../../jinja/errors.ts';
import { isGatheredFact, lackingFact } from '../facts/names.ts';
import { copyOf } from '../templating/copy.ts';
import { LazyDict } from '../templating/lazy-dict.ts';
import type { PlayVariable, WorkedVariable, WrittenVariable } from '../templating/variable.ts';

/** No host may choose how it is reached, not even by the name of a network interface. */
const steersConnection = (name: string): boolean => FIELD_OF.has(name) || /^ansible_(?:become|facts$)/.test(name);

/** What the tasks so far have left with one host. */
export class HostVariables {
  /** From `include_vars`. */
  readonly included = new Map<string, WrittenVariable>();
  /** From `set_fact` and `register`. */
  readonly assigned = new Map<string, WorkedVariable>();
  /** By the names that they have as variables, such as `ansible_distribution` and `packages`. */
  readonly facts = new Map<string, WorkedVariable>();

  constructor(private readonly mayReadFact: (fact: string) => boolean) {}

  factNames(): string[] {
    return [...this.facts.keys()].filter((name) => !steersConnection(name));
  }

  fact(name: string): PlayVariable | undefined {
    return steersConnection(name) ? undefined : this.facts.get(name);
  }

  /** `ansible_facts`, where the names have no `ansible_`. */
  factTable(): WorkedVariable {
    const keyOf = (name: string): string => (name === 'ansible_local' ? name : name.replace(/^ansible_/, ''));
    const byKey = new Map([...this.facts].map(([name, fact]) => [keyOf(name), fact]));
    const table = new LazyDict(
      () => [...byKey.keys()],
      (key) => {
        const fact = byKey.get(key);
        if (!fact) this.refuseLacking(`ansible_${key}`);
        return fact && copyOf(fact.value);
      },
    );
    return { value: table, isUntrusted: true, secrets: [...byKey.values()].flatMap(({ secrets = [] }) => secrets) };
  }

  /** Once facts are gathered, one that Ansible would have must not pass for undefined. */
  refuseLacking(name: string): undefined {
    if (!name.startsWith('ansible_') || !this.facts.has('module_setup')) return;
    const fact = name.slice('ansible_'.length);
    const wayRound = 'get it with a command, and set it with `set_fact`';
    if (lackingFact(fact)) mistake(`scc does not gather the fact \`${name}\``, wayRound);
    if (!isGatheredFact(fact)) return;
    if (!this.mayReadFact(fact))
      mistake(
        `the fact \`${name}\` was not gathered, since no file of the playbook names it`,
        "name it in one of the play's variables",
      );
    const system = this.facts.get('ansible_system')?.value ?? 'Linux';
    if (system !== 'Linux') mistake(`scc does not gather the fact \`${name}\` on this system`, wayRound);
    if (fact.startsWith('python') && this.facts.has('ansible_system'))
      mistake(`there is no fact \`${name}\`, since the host has no Python`, 'set it with `set_fact`');
  }
}
