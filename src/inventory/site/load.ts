import { tableAt } from '../../files/documents/build.ts';
import { type DocumentFault, FaultList } from '../../files/documents/faults.ts';
import { entriesOf, scalarsIn } from '../../files/documents/node.ts';
import type { Expr, HostDefinition, InventoryFacts, Program, Site } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { declarationsFor } from '../../program/site.ts';
import { isSecretEnv } from '../../values/secrets/names.ts';
import { Vault } from '../../vault/vault.ts';
import { readInventory } from '../index.ts';
import { secretFacts } from '../secrets.ts';
import type { Inventory } from '../types.ts';
import { connectionOf } from './connection.ts';
import { checkCounts, hostsOfSite, refuseTakenName, type WrittenHost, warnOfUndeclared } from './groups.ts';
import type { ProcessEnv } from './values.ts';
import { variablesOf } from './variables.ts';

export interface LoadOptions {
  cwd: string;
  env: ProcessEnv;
  /** The scenario's folder or the bundle's; `cwd` by default. */
  folder?: string;
  /** Without one, every host is taken, and none has variables. */
  site?: Site;
  vault?: Vault;
  /** The scenario's default host, if it has one beside its site. */
  server?: HostDefinition;
  /** The scenario's `secret_env`. */
  secretEnv?: readonly string[];
}

export interface LoadedHosts {
  /** Of no use if any fault is an error. */
  hosts: HostDefinition[];
  inventory: InventoryFacts;
  /** Their spans name files as the command line did. `describeFault` puts one into words. */
  faults: DocumentFault[];
}

/** Reads what `-i` names, with no scenario's values, into hosts that are ready to run on. */
export async function loadInventories(given: string[], options: LoadOptions): Promise<LoadedHosts> {
  const { cwd, env, folder = cwd, server, site, secretEnv = [], vault = new Vault() } = options;
  const [onlyGroup, another] = site?.groups.filter(({ name }) => name !== 'all') ?? [];
  const read = await readInventory({
    paths: [],
    given,
    vault,
    groupOfLists: another ? undefined : onlyGroup?.name,
    folder: cwd,
    cwd,
  });
  if (!read.isWhole) return { hosts: [], inventory: {}, faults: read.faults };

  const log = new FaultList();
  const written = site ? hostsOfSite(writtenHosts(read), site, log) : writtenHosts(read);
  if (site) warnOfUndeclared(written, site, read, log);
  const secrets: Expr[] = [];
  const reading = {
    log,
    env,
    cwd,
    folder,
    secrets,
    envSecrets: Object.entries(env).flatMap(([name, text = '']) => (isSecretEnv(name, text, secretEnv) ? text : [])),
    madeFromSecrets: new Set([...read.secretVariables].map(canonicalName)),
  };
  const hosts = written.map((host): HostDefinition => {
    if (site) refuseTakenName(host, { site, server }, log);
    const connection = connectionOf(host, reading);
    const variables = site ? variablesOf(host, declarationsFor(site, host.tags), reading) : [];
    return { name: host.key, tags: host.tags, ...connection, variables, at: host.keySpan };
  });
  if (site) checkCounts(written, site, read, { file: given[0] ?? '', line: 1, column: 1, length: 0 }, log);

  const occupied = new Set(hosts.flatMap(({ tags }) => tags));
  const groups = new Set([...(site?.groups.map(({ name }) => name) ?? []), ...read.groups.keys(), ...read.emptyGroups]);
  const emptyGroups = [...groups].filter((name) => !occupied.has(name) && (name !== 'all' || hosts.length === 0));
  const inventory = { emptyGroups, ...secretFacts(secrets, read) };
  return { hosts, inventory, faults: [...read.faults, ...log.faults] };
}

const writtenHosts = ({ hosts }: Inventory): WrittenHost[] =>
  entriesOf(hosts).flatMap((entry) => {
    const node = tableAt(entry.node);
    return node ? [{ ...entry, node, tags: scalarsIn(node.fields.tags).map(({ text }) => text) }] : [];
  });

/** The program, with the hosts that met its site. */
export const withSiteFilled = (program: Program, site: Site, { hosts, inventory }: LoadedHosts): Program => ({
  ...program,
  hosts,
  inventory,
  site: { ...site, isFilled: true },
});

/** A fault's message, after its file and line. One about a whole file, or about a list of hosts, has no line. */
export function describeFault({ at, message }: DocumentFault): string {
  const hasLine = at.length > 0 || at.line > 1 || at.column > 1;
  return `${at.file}${hasLine ? `:${at.line}` : ''}: ${message}`;
}
