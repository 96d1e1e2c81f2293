import type { Credentials, HostDefinition } from '../../../program/index.ts';
import type { Run } from '../../engine/frame.ts';
import type { RunHost } from '../../engine/host.ts';

/** The engine's hosts. A playbook may log in to one host in several ways, and each way is a host of its own there. */
export class HostConnections {
  readonly #byName = new Map<string, Map<string, RunHost>>();

  constructor(
    private readonly run: Run,
    private readonly typed: Credentials,
  ) {}

  get(definition: HostDefinition): RunHost {
    const ways = this.#byName.get(definition.name) ?? new Map<string, RunHost>();
    const way = JSON.stringify(definition, (key, part) => (key === 'at' ? undefined : part));
    const name = ways.size === 0 ? definition.name : `${definition.name} (login ${ways.size + 1})`;
    const address = definition.host ?? { kind: 'literal', value: definition.name };
    const { password = this.typed.password, sudoPassword = this.typed.sudoPassword } = definition;
    const host =
      ways.get(way) ?? this.run.inventory.add({ ...definition, name, host: address, password, sudoPassword });
    this.#byName.set(definition.name, ways.set(way, host));
    return host;
  }

  /** The first way in which a task has used this host. */
  firstOf(name: string): RunHost | undefined {
    return this.#byName.get(name)?.values().next().value;
  }

  /** Later tasks log in anew. */
  async reset(name: string, signal: AbortSignal): Promise<void> {
    for (const { machine } of this.#byName.get(name)?.values() ?? []) await machine.reconnect(signal);
  }
}
