import type { Credentials, HostDefinition } from '../../../program/index.ts';
import type { Run } from '../../engine/frame.ts';
import type { RunHost } from '../../engine/host.ts';

const wayOf = (definition: HostDefinition): string =>
  JSON.stringify(definition, (key, part) => (key === 'at' ? undefined : part));

/** A password may come from a prompt in the run, and from a flag in its `--undo`. */
const wayWithoutPasswords = (definition: HostDefinition): string =>
  wayOf({ ...definition, password: undefined, sudoPassword: undefined });

/** A way in which `--history` and `--undo` will log in, and the host that has taken it. */
interface ForeseenLogin {
  way: string;
  host?: RunHost;
}

/** The engine's hosts. A playbook may log in to one host in several ways, and each way is a host of its own there. */
export class HostConnections {
  readonly #byName = new Map<string, Map<string, RunHost>>();
  /** They have the first numbers, since a record is found by its host's name. */
  readonly #foreseen = new Map<string, ForeseenLogin[]>();

  constructor(
    private readonly run: Run,
    private readonly typed: Credentials,
  ) {}

  get(definition: HostDefinition): RunHost {
    const ways = this.#byName.get(definition.name) ?? new Map<string, RunHost>();
    const way = wayOf(definition);
    const host = ways.get(way) ?? this.#add(definition, ways.size);
    this.#byName.set(definition.name, ways.set(way, host));
    return host;
  }

  #add(definition: HostDefinition, waysInUse: number): RunHost {
    const foreseen = this.#foreseen.get(definition.name) ?? [];
    const unused = foreseen.filter(({ host }) => !host);
    const login = unused.find(({ way }) => way === wayWithoutPasswords(definition));
    const number = (login ? foreseen.indexOf(login) : waysInUse + unused.length) + 1;
    const name = number === 1 ? definition.name : `${definition.name} (login ${number})`;
    const address = definition.host ?? { kind: 'literal', value: definition.name };
    const { password = this.typed.password, sudoPassword = this.typed.sudoPassword } = definition;
    const host = this.run.inventory.add({ ...definition, name, host: address, password, sudoPassword });
    if (login) login.host = host;
    return host;
  }

  /** It must come before any `get`. False if that way is foreseen already. */
  foresee(definition: HostDefinition): boolean {
    const foreseen = this.#foreseen.get(definition.name) ?? [];
    const way = wayWithoutPasswords(definition);
    if (foreseen.some((login) => login.way === way)) return false;
    this.#foreseen.set(definition.name, [...foreseen, { way }]);
    return true;
  }

  /** Those in use whose records `--history` and `--undo` will read. */
  foreseenOf(name: string): RunHost[] {
    return this.#foreseen.get(name)?.flatMap(({ host }) => host ?? []) ?? [];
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
