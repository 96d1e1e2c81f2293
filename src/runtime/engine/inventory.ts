import type { HostDefinition } from '../../program/index.ts';
import { selectHosts, splitSelector } from '../../program/selector.ts';
import { UnknownValue } from '../../values/context.ts';
import { toInteger } from '../../values/convert.ts';
import { RunError } from '../../values/errors.ts';
import { nearest } from '../../values/nearest.ts';
import type { Table } from '../../values/value.ts';
import type { HostSummary } from '../events.ts';
import { account } from '../hosts/account.ts';
import type { Machine } from '../hosts/machine.ts';
import type { HostTarget } from '../hosts/transport.ts';
import type { Frame } from './frame.ts';
import { optionIn, textIn, valueIn } from './frame-values.ts';
import { resolveTarget } from './host-target.ts';
import type { Scope } from './scope.ts';

export class Host {
  readonly name: string;
  readonly tags: string[];
  /** Where its own templates are evaluated: the file's scope and its `variables`. */
  readonly frame: Frame;
  readonly variables: Scope;
  status: HostSummary['status'] | undefined;
  /** The id of a step that ended before this host's turn, until a retry makes up for it. */
  missedStep: string | undefined;
  /** What its provider said of it. */
  details: Table = {};
  #target: HostTarget | undefined;

  constructor(
    readonly definition: HostDefinition,
    root: Frame,
    /** Stands in for hosts that a dry run cannot name. */
    readonly isUnknown = false,
  ) {
    this.name = definition.name;
    this.tags = definition.tags;
    this.variables = root.scope.inner();
    this.frame = { ...root, host: this, scope: this.variables };
    let earlier = root.scope;
    for (const { name, value } of definition.variables) {
      const frame = { ...this.frame, scope: earlier };
      const own = earlier.inner();
      earlier = own;
      own.declare(name, () => valueIn(frame, value));
      this.variables.declare(name, () => own.get(name));
    }
  }

  /** `host` in expressions. Lazy, since the address may itself be made from `host.name`. */
  facts(): Table {
    if (this.isUnknown) throw new UnknownValue('host');
    const { frame, definition } = this;
    return {
      name: this.name,
      tags: this.tags,
      get address() {
        return definition.host ? textIn(frame, definition.host) : definition.name;
      },
      get port() {
        return optionIn(frame, definition.port, toInteger, 'port') ?? 22;
      },
    };
  }

  username(): string {
    const { program, options } = this.frame.run;
    const written = this.definition.username ?? program.credentials.username;
    return written ? textIn(this.frame, written) : (options.env.USER ?? account().username);
  }

  get target(): HostTarget {
    this.#target ??= resolveTarget(this);
    return this.#target;
  }

  get machine(): Machine {
    return this.frame.run.machines.get(this.target);
  }
}

/** The hosts of one run: those of the program, and those that providers add. */
export class Inventory {
  readonly #root: Frame;
  #named: Host[] | undefined;
  #defaultHost: Host | undefined;
  readonly #released: Host[] = [];

  constructor(root: Frame) {
    this.#root = root;
  }

  get named(): Host[] {
    this.#named ??= this.#root.run.program.hosts.map((definition) => new Host(definition, this.#root));
    return this.#named;
  }

  /** Exists without a `[server]` too, for `username` and `--local`. */
  get defaultHost(): Host {
    const { server = { name: 'localhost', tags: [], variables: [] } } = this.#root.run.program;
    this.#defaultHost ??= new Host(server, this.#root);
    return this.#defaultHost;
  }

  get server(): Host | undefined {
    return this.#root.run.program.server && this.defaultHost;
  }

  add(definition: HostDefinition): Host {
    if (this.named.some(({ name }) => name === definition.name))
      throw new RunError(`there is already a host named ${definition.name}`);
    const host = new Host(definition, this.#root);
    this.named.push(host);
    return host;
  }

  async remove(host: Host): Promise<void> {
    this.#named = this.named.filter((other) => other !== host);
    this.#released.push(host);
    await this.#root.run.machines.release(host.name);
  }

  unknownHost(name: string): Host {
    return new Host({ name, tags: [], variables: [] }, this.#root, true);
  }

  select(patterns: string[]): Host[] {
    const { hosts, unmatched } = this.match(patterns);
    const [missing] = unmatched;
    if (missing === undefined) return hosts;
    const near = nearest(
      missing.replace(/^!/, ''),
      this.named.flatMap(({ name, tags }) => [name, ...tags]),
    );
    throw new RunError(`no host matches "${missing}"`, near && `did you mean "${near}"?`);
  }

  match(patterns: string[]): { hosts: Host[]; unmatched: string[] } {
    try {
      return selectHosts(patterns, this.named, this.server);
    } catch (error) {
      throw error instanceof SyntaxError ? new RunError(`bad host selector: ${error.message}`) : error;
    }
  }

  /** `inventory(selector)` in expressions. */
  describe(selector: string): Table[] {
    const { options, program } = this.#root.run;
    if (options.dryRun && program.providers.length > 0) throw new UnknownValue('the inventory');
    return this.match(splitSelector(selector)).hosts.map((host) => ({ ...host.details, ...host.facts() }));
  }

  /** Every host that a step selected, whether or not the run got that far. */
  summary(): HostSummary[] {
    const hosts = [...this.named, ...this.#released, ...(this.server ? [this.server] : [])];
    return hosts.flatMap(({ name, status, missedStep }) =>
      status ? [{ name, status: status === 'done' && missedStep ? 'unfinished' : status }] : [],
    );
  }
}
