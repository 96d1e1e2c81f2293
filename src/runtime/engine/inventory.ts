import type { HostDefinition } from '../../program/index.ts';
import { barePattern, type Selection, splitSelector } from '../../program/selector.ts';
import { UnknownValue } from '../../values/context.ts';
import { toInteger } from '../../values/convert.ts';
import { RunError } from '../../values/errors.ts';
import { nearest } from '../../values/nearest.ts';
import { selectHostsInTime } from '../../values/regex-time.ts';
import type { Table } from '../../values/value.ts';
import type { HostSummary } from '../events.ts';
import { account } from '../hosts/account.ts';
import { type Address, parseAddress } from '../hosts/address.ts';
import type { Machine } from '../hosts/machine.ts';
import type { HostTarget } from '../hosts/transport.ts';
import { hostFrame, type Run } from './frame.ts';
import { optionIn, textIn, valueIn } from './frame-values.ts';
import type { RunHost, RunInventory } from './host.ts';
import { summaryOf } from './host-status.ts';
import { resolveTarget } from './host-target.ts';
import type { VariableScope } from './scope.ts';

class DefinedHost implements RunHost {
  readonly name: string;
  readonly tags: string[];
  readonly variables: VariableScope;
  status: HostSummary['status'] | undefined;
  missedStep: string | undefined;
  details: Table = {};
  #target: HostTarget | undefined;
  #isReadingAddress = false;

  constructor(
    readonly definition: HostDefinition,
    private readonly run: Run,
    readonly isUnknown = false,
  ) {
    this.name = definition.name;
    this.tags = definition.tags;
    this.variables = run.root.scope.inner();
    // Each variable is worked out when first read, and sees only those before it.
    let earlier = run.root.scope;
    for (const { name, value } of definition.variables) {
      const frame = { ...hostFrame(this, run), scope: earlier };
      const own = earlier.inner();
      earlier = own;
      own.declare(name, () => valueIn(frame, value));
      this.variables.declare(name, () => own.get(name));
    }
  }

  /** With getters, since the address may itself be made from `host.name`. */
  facts(): Table {
    if (this.isUnknown) throw new UnknownValue('host');
    const { definition } = this;
    const frame = hostFrame(this, this.run);
    const written = (): Partial<Address> => this.#writtenInAddress();
    return {
      name: this.name,
      tags: this.tags,
      get address() {
        return parseAddress(definition.host ? textIn(frame, definition.host) : definition.name).address;
      },
      get port() {
        return written().port ?? optionIn(frame, definition.port, toInteger, 'port') ?? 22;
      },
    };
  }

  /** The user and port in `host`. It has neither if it is itself made from them, or cannot be worked out. */
  #writtenInAddress(): Partial<Address> {
    const { host, name } = this.definition;
    if (this.#isReadingAddress) return {};
    this.#isReadingAddress = true;
    try {
      return parseAddress(host ? textIn(hostFrame(this, this.run), host) : name);
    } catch (error) {
      if (error instanceof RunError || error instanceof UnknownValue) return {};
      throw error;
    } finally {
      this.#isReadingAddress = false;
    }
  }

  username(): string {
    const { program, options } = this.run;
    const { username } = this.#writtenInAddress();
    if (username) return username;
    const written = this.definition.username ?? program.credentials.username;
    return written ? textIn(hostFrame(this, this.run), written) : (options.env.USER ?? account().username);
  }

  get target(): HostTarget {
    this.#target ??= resolveTarget(this, this.run);
    return this.#target;
  }

  get machine(): Machine {
    return this.run.machines.get(this.target);
  }
}

export class HostList implements RunInventory {
  #named: RunHost[] | undefined;
  #defaultHost: RunHost | undefined;
  readonly #released: RunHost[] = [];

  constructor(private readonly run: Run) {}

  get named(): RunHost[] {
    this.#named ??= this.run.program.hosts.map((definition) => new DefinedHost(definition, this.run));
    return this.#named;
  }

  get defaultHost(): RunHost {
    const { server = { name: 'localhost', tags: [], variables: [] } } = this.run.program;
    this.#defaultHost ??= new DefinedHost(server, this.run);
    return this.#defaultHost;
  }

  get server(): RunHost | undefined {
    return this.run.program.server && this.defaultHost;
  }

  get mayLackHosts(): boolean {
    return this.run.performer.allowsUnknownValues && this.run.program.providers.length > 0;
  }

  add(definition: HostDefinition): RunHost {
    if (this.named.some(({ name }) => name === definition.name))
      throw new RunError(`there is already a host named ${definition.name}`);
    const host = new DefinedHost(definition, this.run);
    this.named.push(host);
    return host;
  }

  async remove(host: RunHost): Promise<void> {
    this.#named = this.named.filter((other) => other !== host);
    this.#released.push(host);
    await this.run.background?.stopOn(host);
    await this.run.machines.release(host.name);
  }

  unknownHost(name: string): RunHost {
    return new DefinedHost({ name, tags: [], variables: [] }, this.run, true);
  }

  select(patterns: string[]): Selection<RunHost> {
    const selection = this.match(patterns);
    const [missing] = selection.unmatched;
    if (missing === undefined) return selection;
    const near = nearest(
      barePattern(missing),
      this.named.flatMap(({ name, tags }) => [name, ...tags]),
    );
    throw new RunError(`no host matches "${missing}"`, near && `did you mean "${near}"?`);
  }

  match(patterns: string[]): Selection<RunHost> {
    try {
      const { named, server, run } = this;
      return selectHostsInTime(patterns, { named, server, emptyGroups: run.program.inventory?.emptyGroups });
    } catch (error) {
      throw error instanceof SyntaxError ? new RunError(`bad host selector: ${error.message}`) : error;
    }
  }

  describe(selector: string): Table[] {
    if (this.mayLackHosts) throw new UnknownValue('the inventory');
    return this.match(splitSelector(selector)).hosts.map((host) => ({ ...host.details, ...host.facts() }));
  }

  summary(): HostSummary[] {
    const hosts = [...this.named, ...this.#released, ...(this.server ? [this.server] : [])];
    return hosts.flatMap((host) => summaryOf(host, this.run.earlierRun));
  }
}
