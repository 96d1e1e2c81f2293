// What a preflight checks, as plain data. Node works it out when it runs, and the shell target when it builds.

import type { Provision } from '../operations/definition.ts';
import type { Expr, LocalPath, Step } from '../program/index.ts';

/** What some steps need. The needs of an entry point are in the order in which their first steps run. */
export interface HostNeed {
  /** It counts if any of these is run. */
  steps: Step[];
  /** Leads from the default host to those that it is about. */
  route: RoutePart[];
  /** Its steps may not run, or may be allowed to fail. */
  isOptional: boolean;
  demand: Demand;
}

/** Its expression can be worked out before the first step. */
export type RoutePart = { hosts: Expr } | { delegate: Expr } | { when: Expr; is: boolean };

export type Demand =
  /** A step selects the host, so `requires` applies to it. */
  | { is: 'selection' }
  | HostUse
  /** The step may bring these about, so their lack says nothing of later steps. */
  | { is: 'provision'; of: (Provision | 'hosts')[]; isEverywhere: boolean }
  /** Something that cannot be known before the run: of one check on the host, or else of the run as a whole. */
  | { is: 'unknown'; check?: 'sudo' | 'room'; text: string };

/** A step logs in to the host. */
export interface HostUse {
  is: 'use';
  /** True for root, or the user to act as. */
  sudo?: true | Expr;
  /** sudo is called on one program, which may be all that its rules allow. */
  isListed?: boolean;
  /** Each is a name, or several with `|` between, of which one is enough. */
  programs: string[];
  /** `only` is a copy or a write, which an account with nothing but SFTP can take. */
  transfer?: 'only' | 'also';
  upload?: ForeseenUpload;
}

export interface ForeseenUpload {
  source: LocalPath;
  embed?: boolean;
  exclude: Expr[];
  /** When absent, it goes to an operation's temporary folder. */
  destination?: Expr;
  /** The host may ask for only some of it. */
  isPartial?: boolean;
}

/** Why a lack is no fault. Each ends a sentence that starts with the lack. */
export const EXCUSES = {
  optional: 'the run may not need that',
  provided: 'an earlier step may change that',
};
