// Turns the needs of the steps into what is wanted of each host. It connects to nothing.

import type { Listing } from '../../files/source.ts';
import type { RoutePart } from '../../preflight/needs.ts';
import { type Demand, EXCUSES, type ForeseenUpload, type HostNeed, type HostUse } from '../../preflight/needs.ts';
import { RunError } from '../../values/errors.ts';
import { sudoUser } from '../../values/sudo-user.ts';
import type { Frame } from '../engine/frame.ts';
import { holds, sourcePathIn, textIn } from '../engine/frame-values.ts';
import type { RunHost } from '../engine/host.ts';
import { delegateFor, hostsFor } from '../engine/selection.ts';
import type { Failure } from '../events.ts';
import { entriesOf, layOut } from '../transfer/basics/layout.ts';
import type { PreflightFinding } from './findings.ts';

/** Stands for the login user among the accounts. */
export const LOGIN = '';
/** Stands among the accounts for sudo on single programs. No user has such a name. */
export const LISTED = '-';

export interface HostWants {
  /** The accounts that steps use, each with its excuse, which is empty if a step is sure to. */
  accounts: Map<string, string>;
  /** As templates/host/preflight/look.sh takes them. */
  wants: [account: string, kind: 'program' | 'tree' | 'upload', excuse: string, value: string][];
  /** Some step does more than move files. */
  needsShell: boolean;
  /** What the steps so far may have brought about. */
  provided: Set<string>;
  findings: PreflightFinding[];
}

/** Where a route has led: the frame of the values, and the host that is acted on. */
interface RouteEnd {
  frame: Frame;
  host: RunHost;
  isOptional: boolean;
}

export class RunWants {
  /** Every host that the run selects. */
  readonly hosts = new Map<RunHost, HostWants>();
  readonly unknown = new Set<string>();
  /** By their messages. */
  readonly faults = new Map<string, Failure>();
  readonly #providedEverywhere = new Set<string>();
  readonly #listings = new Map<string, Promise<Listing>>();

  constructor(private readonly frame: Frame) {}

  async add({ steps, route, isOptional, demand }: HostNeed): Promise<void> {
    const { frame } = this;
    if (steps.every(({ id }) => frame.run.omits(id))) return;
    let ends: RouteEnd[] = [{ frame, host: frame.run.inventory.defaultHost, isOptional }];
    for (const part of route) ends = ends.flatMap((end) => this.#follow(part, end));
    for (const end of ends) await this.#take(demand, end);
  }

  #follow(part: RoutePart, from: RouteEnd): RouteEnd[] {
    const { frame } = from;
    const { program } = frame.run;
    try {
      if ('when' in part) return holds(frame, part.when) === part.is ? [from] : [];
      if ('delegate' in part) return [{ ...from, host: delegateFor({ selector: part.delegate }, frame) }];
      return hostsFor({ selector: part.hosts }, frame)
        .filter(({ isUnknown }) => !isUnknown)
        .map((host) => ({
          ...from,
          host,
          frame: { ...frame, host, scope: frame.scope.withHostVariables(host.variables) },
        }));
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      if ('when' in part) return [{ ...from, isOptional: true }];
      // A provider may add the hosts later.
      if (!from.isOptional && program.providers.length === 0) this.faults.set(error.message, error);
      return [];
    }
  }

  async #take(demand: Demand, end: RouteEnd): Promise<void> {
    if (demand.is === 'selection') this.#wantsOf(end.host);
    else if (demand.is === 'use') await this.#use(demand, end);
    else if (demand.is === 'provision') {
      const provided = demand.isEverywhere ? this.#providedEverywhere : this.#wantsOf(end.host).provided;
      for (const provision of demand.of) provided.add(provision);
    } else if (demand.check) this.#noteUnknown(end.host, demand.check, demand.text);
    else this.unknown.add(demand.text);
  }

  async #use({ sudo, isListed, programs, transfer, upload }: HostUse, end: RouteEnd): Promise<void> {
    const { frame, host } = end;
    const wanted = this.#wantsOf(host);
    const useAccount = (name: string, excuse: string): void => {
      if (wanted.accounts.get(name) !== '') wanted.accounts.set(name, excuse);
    };
    useAccount(LOGIN, this.#excuse('hosts', end));
    wanted.needsShell ||= transfer !== 'only' || sudo !== undefined;
    let check: 'sudo' | 'room' = 'sudo';
    try {
      const user = sudo && (sudo === true ? 'root' : sudoUser(textIn(frame, sudo)));
      const account = user === undefined ? LOGIN : isListed ? LISTED : user;
      if (user !== undefined) useAccount(account, this.#excuse(user === 'root' || isListed ? undefined : 'users', end));
      for (const program of programs) wanted.wants.push([account, 'program', this.#excuse('programs', end), program]);
      check = 'room';
      if (upload) await this.#wantRoom(upload, account, end);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      // An earlier step may make the file, and otherwise its own step says what is wrong.
      const what = check === 'sudo' ? 'the user of a step' : 'the size of an upload';
      this.#noteUnknown(host, check, `${what} is not known yet: ${error.message}`);
    }
  }

  async #wantRoom(upload: ForeseenUpload, account: string, end: RouteEnd): Promise<void> {
    const { frame, host } = end;
    const source = { ...sourcePathIn(frame, upload.source), embed: upload.embed };
    const exclude = upload.exclude.map((pattern) => textIn(frame, pattern));
    const key = JSON.stringify([source, exclude]);
    const listed = this.#listings.get(key) ?? frame.run.files.list(source, exclude);
    this.#listings.set(key, listed);
    const listing = await listed;
    const bytes = entriesOf(listing).reduce((sum, { type, size }) => sum + (type === 'file' ? size : 0), 0);
    const laidOut = layOut(listing, upload.destination ? textIn(frame, upload.destination) : '.');
    const destination = upload.destination ? laidOut.destination : '';
    const at = { ...end, isOptional: end.isOptional || upload.isPartial === true };
    const { wants } = this.#wantsOf(host);
    if ('entries' in laidOut) wants.push([account, 'tree', this.#excuse('programs', at), '']);
    wants.push([account, 'upload', this.#excuse('room', at), `${Math.ceil(bytes / 1024)} ${destination}`]);
  }

  /** Why it is no fault if this is lacking. Empty if it is one. */
  #excuse(provision: string | undefined, { host, isOptional }: RouteEnd): string {
    if (isOptional) return EXCUSES.optional;
    const isProvided =
      provision && (this.#providedEverywhere.has(provision) || this.#wantsOf(host).provided.has(provision));
    return isProvided ? EXCUSES.provided : '';
  }

  #noteUnknown(host: RunHost, check: 'sudo' | 'room', message: string): void {
    this.#wantsOf(host).findings.push({ check, verdict: 'unknown', message });
  }

  #wantsOf(host: RunHost): HostWants {
    const wanted: HostWants = this.hosts.get(host) ?? {
      accounts: new Map(),
      wants: [],
      needsShell: false,
      provided: new Set(),
      findings: [],
    };
    this.hosts.set(host, wanted);
    return wanted;
  }
}
