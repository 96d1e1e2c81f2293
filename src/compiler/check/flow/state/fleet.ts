import type { ExprOf, Program } from '../../../../program/index.ts';
import type { Selectable, Selection } from '../../../../program/selector.ts';
import { selectHostsInTime } from '../../../../values/regex-time.ts';
import { append } from '../../../append.ts';
import { standInsFor } from '../../../stand-ins.ts';
import type { ParallelBranch } from '../paths/branches.ts';
import { ALWAYS, type Formula } from '../paths/logic.ts';
import type { PathPosition, Paths } from '../paths/paths.ts';
import type { Constant, Unknowns } from '../paths/unknowns.ts';
import type { CurrentHost, Write } from './scope.ts';

/** A host, a stand-in for those of a site, or all the hosts that one provider will give. */
export interface FleetMember extends Selectable {
  index: number;
  /** It stands for a provider's hosts. */
  provided: boolean;
  variables: Map<string, Write>;
}

interface HostPosition extends PathPosition {
  host?: CurrentHost;
}

/** For the `hosts` steps at one depth: the digits of their host's number, and the formulas made from them so far. */
interface HostUnknowns {
  bits: Formula[];
  sets: Map<string, Formula>;
  variables?: Map<string, Write[]>;
}

/**
 * A `hosts` step is walked once, for any one of its hosts. The binary digits of that host's index are unknowns, so a
 * set of hosts is a formula like any other. A `hosts` step inside another has unknowns of its own.
 */
export class Fleet {
  readonly named: FleetMember[];
  readonly providers: FleetMember[];
  readonly server?: FleetMember;
  readonly #members: FleetMember[];
  readonly #emptyGroups?: string[];
  /** With a site, `named` holds its stand-ins. */
  readonly #siteGroups?: string[];
  readonly #levels: HostUnknowns[] = [];
  readonly #selections = new Map<string, Selection<FleetMember>>();

  constructor(
    program: Program,
    readonly paths: Paths,
    readonly unknowns: Unknowns,
  ) {
    let count = 0;
    const member = ({ name, tags }: Selectable, provided = false): FleetMember => ({
      index: count++,
      name,
      tags,
      provided,
      variables: new Map(),
    });
    this.#siteGroups = program.site?.groups.map(({ name }) => name);
    this.named = (this.#siteGroups ? standInsFor(this.#siteGroups) : program.hosts).map((host) => member(host));
    this.providers = program.providers.map(({ name }) => member({ name, tags: [] }, true));
    this.server = program.server && member(program.server);
    this.#emptyGroups = program.inventory?.emptyGroups;
    this.#members = [...this.named, ...this.providers, ...(this.server ? [this.server] : [])];
  }

  /** A selector to show in help. */
  get example(): string {
    return this.#siteGroups?.[0] ?? this.named[0]?.tags[0] ?? this.#members[0]?.name ?? 'all';
  }

  /** `members` are the named hosts, and then some providers. Many steps share a selector, so each is matched once. */
  select(patterns: string[], members: FleetMember[]): Selection<FleetMember> {
    const key = JSON.stringify([patterns, members.slice(this.named.length).map(({ name }) => name)]);
    const candidates = { named: members, server: this.server, emptyGroups: this.#emptyGroups };
    const selection = this.#selections.get(key) ?? selectHostsInTime(patterns, candidates);
    this.#selections.set(key, selection);
    return selection;
  }

  /** The paths on which the current host is one of these. `key` names the set, so that it is made once. */
  oneOf(depth: number, key: string, includes: (member: FleetMember) => boolean): Formula {
    const { bits, sets } = this.#level(depth);
    const set = sets.get(key) ?? this.paths.logic.among(bits, this.#members.map(includes));
    sets.set(key, set);
    return set;
  }

  provided(depth: number): Formula {
    return this.oneOf(depth, 'provided', (member) => member.provided);
  }

  /** The paths on which the current host has this name or tag. */
  having(label: 'name' | 'tag', value: unknown, { host }: HostPosition): Formula | undefined {
    if (!host) return undefined;
    const key = `${label} ${JSON.stringify(value)}`;
    const has = ({ name, tags }: FleetMember): boolean =>
      (label === 'name' ? [name] : tags).some((own) => own === value);
    const isProvider = label === 'tag' && this.providers.find(({ name }) => name === value);
    if (isProvider) return this.oneOf(host.depth, key, (member) => member === isProvider || has(member));
    const unknown = this.unknowns.answer(`host ${host.depth} ${key}`);
    // An inventory gives the names, and may have groups of its own.
    if (this.#siteGroups && !(label === 'tag' && this.#siteGroups.some((group) => group === value))) return unknown;
    return this.paths.logic.choose(host.fromProvider, unknown, this.oneOf(host.depth, key, has));
  }

  /** The hosts that the current one can be on these paths. */
  namesOn(when: Formula, { host, branch }: HostPosition): string[] {
    const possible = this.#members.filter((member) => this.mayBe(member, host?.depth ?? 0, when, branch));
    // The other stand-ins are mostly the first again, with further groups.
    return (this.#siteGroups ? possible.slice(0, 1) : possible).map(({ name }) => name);
  }

  /** Whether the host at this depth can be this one on these paths. */
  mayBe({ index }: FleetMember, depth: number, when: Formula, branch: ParallelBranch | undefined): boolean {
    const { logic } = this.paths;
    const { bits } = this.#level(depth);
    const isIt = bits.reduce(
      (low, bit, place) => ((index >> place) & 1 ? logic.and(low, bit) : logic.unless(low, bit)),
      ALWAYS,
    );
    return this.paths.isPossible(logic.and(when, isIt), branch);
  }

  /** One write for each name that any host has, on the paths where the current host has it. */
  variables(depth: number): Map<string, Write[]> {
    const level = this.#level(depth);
    if (level.variables) return level.variables;
    const byName = new Map<string, Write[]>();
    for (const { variables } of this.#members) for (const [name, write] of variables) append(byName, name, write);
    level.variables = new Map([...byName].map(([name, writes]) => [name, [this.#merge(depth, name, writes)]]));
    return level.variables;
  }

  #merge(depth: number, name: string, writes: Write[]): Write {
    const constantOf = (write?: Write): unknown =>
      write?.literal?.kind === 'literal' ? write.literal.value : undefined;
    const equals = (constant: Constant): Formula =>
      this.oneOf(depth, `equal ${name} ${JSON.stringify(constant)}`, ({ variables }) => {
        const value = constantOf(variables.get(name));
        return (typeof constant === 'boolean' ? Boolean(value) : value) === constant;
      });
    const oneOfEachType = new Map(
      writes.map((write) => [
        constantOf(write) === undefined ? write : formKey(write.literal as ExprOf<'literal'>),
        write,
      ]),
    );
    return {
      when: this.oneOf(depth, `variable ${name}`, ({ variables }) => variables.has(name)),
      origins: [...oneOfEachType.values()].slice(0, 16).flatMap(({ origins }) => origins),
      equals: writes.every((write) => constantOf(write) !== undefined) ? equals : undefined,
      ...(this.#siteGroups && this.#declaredBySite(depth, name, writes)),
      secret: writes.some(({ secret }) => secret),
      at: writes[0]?.at,
      isHostVariable: true,
    };
  }

  /** A site's variable, like an input, may be optional or have choices. */
  #declaredBySite(depth: number, name: string, writes: Write[]): Pick<Write, 'present' | 'choices'> {
    const { logic } = this.paths;
    const isOptional = (write?: Write): boolean => write?.present !== undefined;
    const mayLack = this.oneOf(depth, `optional ${name}`, ({ variables }) => isOptional(variables.get(name)));
    const allChoices = new Set(writes.flatMap(({ choices = [] }) => choices));
    return {
      present: writes.some(isOptional) ? logic.choose(mayLack, logic.unknown(), ALWAYS) : undefined,
      choices: writes.every(({ choices }) => choices) ? [...allChoices] : undefined,
    };
  }

  #level(depth: number): HostUnknowns {
    this.#levels[depth] ??= { bits: this.paths.logic.bits(this.#members.length), sets: new Map() };
    return this.#levels[depth];
  }
}

/** The same for literals that the later checks treat alike: those of one type or, for booleans, of one spelling. */
const formKey = ({ value, spelling }: ExprOf<'literal'>): string =>
  typeof value === 'boolean' ? (spelling ?? `${value}`) : Number.isInteger(value) ? 'integer' : typeof value;
