import type { HostDefinition } from '../../program/index.ts';
import type { Selection } from '../../program/selector.ts';
import type { Table } from '../../values/value.ts';
import type { HostSummary } from '../events.ts';
import type { Machine } from '../hosts/machine.ts';
import type { HostTarget } from '../hosts/transport.ts';
import type { VariableScope } from './scope.ts';

/** One host of a run. */
export interface RunHost {
  readonly name: string;
  readonly tags: string[];
  readonly definition: HostDefinition;
  /** Its own `variables`, on top of the file's. */
  readonly variables: VariableScope;
  /** Stands in for the hosts of a selector that depends on an action that was passed over. */
  readonly isUnknown: boolean;
  /** Its address and credentials, filled in when first read. */
  readonly target: HostTarget;
  readonly machine: Machine;
  status: HostSummary['status'] | undefined;
  /** The id of a step that ended before this host's turn, until a retry makes up for it. */
  missedStep: string | undefined;
  /** An action on it was passed over or only checked, so it may not be as a real run would find it. */
  hasPendingChange?: boolean;
  /** How many actions have changed something for it, or would. */
  changeCount?: number;
  /** The last step that tried it could not connect, though that may have been allowed. */
  isOutOfReach?: boolean;
  /** What its provider said of it. */
  details: Table;
  /** `host` in expressions. */
  facts(): Table;
  username(): string;
}

/** The hosts of one run: those of the program, and those that providers add. */
export interface RunInventory {
  readonly named: RunHost[];
  /** Exists without a `[server]` too, for `username` and `--local`. */
  readonly defaultHost: RunHost;
  readonly server: RunHost | undefined;
  /** A provider might have added hosts, had its `checkout` not been passed over. */
  readonly mayLackHosts: boolean;
  add(definition: HostDefinition): RunHost;
  /** Also closes its connection. */
  remove(host: RunHost): Promise<void>;
  unknownHost(name: string): RunHost;
  match(patterns: string[]): Selection<RunHost>;
  /** Like `match`, but a pattern that matches no host is a fault. */
  select(patterns: string[]): Selection<RunHost>;
  /** `inventory(selector)` in expressions. */
  describe(selector: string): Table[];
  /** Every host that a step selected, whether or not the run got that far. */
  summary(): HostSummary[];
}
