import { FIELD_OF } from '../../inventory/ansible/settings.ts';
import { unsupported } from '../../jinja/errors.ts';
import { lackingFact } from '../facts/names.ts';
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
    if (name.startsWith('ansible_') && this.facts.has('module_setup') && lackingFact(name))
      unsupported(`fact \`${name}\``, 'get it with a command, and set it with `set_fact`');
  }
}
