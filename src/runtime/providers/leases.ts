import type { HostDefinition, Provider } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import type { Table } from '../../values/value.ts';
import type { ActionContext, ProviderServices } from '../engine/action-context.ts';
import type { RunHost } from '../engine/host.ts';

/** Where a provider's command shows its output, and what stops it. They are a step's, or those of the run's end. */
export type CommandHandling = Pick<ActionContext, 'output' | 'signal'>;

/** Gives these hosts back. `isLast` when the lease has no others. */
type GiveBack = (names: string[], isLast: boolean, handling: CommandHandling) => Promise<void>;

/** What one checkout holds. */
export class Lease {
  /** Held, whether or not they made it into the inventory. */
  names: string[] = [];
  #admitted: RunHost[] = [];
  #giveBack: GiveBack | undefined;

  constructor(
    private readonly services: ProviderServices,
    readonly provider: string,
    readonly keep: boolean,
  ) {}

  get isHeld(): boolean {
    return this.#giveBack !== undefined;
  }

  get hosts(): RunHost[] {
    return this.#admitted.filter(({ name }) => this.names.includes(name));
  }

  /** Call it as soon as there is something to give back, before anything else can fail. */
  hold(names: string[], giveBack: GiveBack): void {
    this.names = names;
    this.#giveBack = giveBack;
  }

  admit(definition: HostDefinition, details: Table): RunHost {
    const host = this.services.inventory.add({
      ...definition,
      tags: [...new Set([this.provider, ...definition.tags])],
    });
    host.details = details;
    this.#admitted.push(host);
    return host;
  }

  /** Hosts that could not be given back stay held, so that the run's end tries again. */
  async release(handling: CommandHandling, only?: string[]): Promise<void> {
    const giveBack = this.#giveBack;
    const names = this.names.filter((name) => only?.includes(name) ?? true);
    if (!giveBack || (only && names.length === 0)) return;
    const { inventory } = this.services;
    const listed = this.hosts.filter((host) => names.includes(host.name) && inventory.named.includes(host));
    this.names = this.names.filter((name) => !names.includes(name));
    const isLast = this.names.length === 0;
    if (isLast) this.#giveBack = undefined;
    try {
      await Promise.all(listed.map((host) => inventory.remove(host)));
      await giveBack(names, isLast, handling);
    } catch (error) {
      this.hold([...this.names, ...names], giveBack);
      throw error;
    }
  }
}

class Leases {
  readonly #all: Lease[] = [];

  constructor(private readonly services: ProviderServices) {}

  open(provider: string, keep: boolean): Lease {
    const lease = new Lease(this.services, provider, keep);
    this.#all.push(lease);
    this.services.atRunEnd((signal) => this.#close(lease, signal));
    return lease;
  }

  of(provider: string): Lease[] {
    return this.#all.filter((lease) => lease.provider === provider && lease.isHeld);
  }

  async #close(lease: Lease, signal: AbortSignal): Promise<void> {
    const { log } = this.services;
    if (!lease.isHeld) return;
    const what = lease.names.join(', ') || 'what was checked out';
    if (lease.keep) return log('info', `keeping ${what} of ${lease.provider}`);
    log('info', `releasing ${what} to ${lease.provider}`);
    await lease.release({ signal, output() {} }).catch((error: unknown) => {
      const cause = error instanceof Error ? error.message : 'the cleanup was abandoned';
      throw new RunError(`${lease.provider} still holds ${what} for this run: ${cause}`, 'release them by hand');
    });
  }
}

const LEASES = new WeakMap<ProviderServices, Leases>();

export function leasesOf(services: ProviderServices): Leases {
  const leases = LEASES.get(services) ?? new Leases(services);
  LEASES.set(services, leases);
  return leases;
}

export function findProvider({ program }: ProviderServices, name: string): Provider {
  const provider = program.providers.find((candidate) => candidate.name === name);
  if (provider) return provider;
  throw new RunError(`there is no provider named ${name}`);
}

/** One that fails does not leave the others held. */
export async function releaseAll<T>(items: T[], release: (item: T) => Promise<void>): Promise<void> {
  const errors: unknown[] = [];
  for (const item of items) await release(item).catch((error) => errors.push(error));
  if (errors.length > 0) throw errors[0];
}
