import type { Input } from './input.ts';
import type { Span } from './span.ts';

/** The contract that an inventory must meet, for a program whose hosts are given where it runs. */
export interface Site {
  /** `all` comes first, if it is declared. */
  groups: SiteGroup[];
  /** What `--inventory-template` prints. */
  template: string;
  /** An inventory has met the contract, and its hosts are the program's `hosts`. */
  isFilled?: true;
}

export interface SiteGroup {
  /** Every host is in the group `all`. */
  name: string;
  description?: string;
  /** How many hosts it takes. */
  min: number;
  max?: number;
  /** A constant default has its type already. A computed one sees the file's variables, `host` and those before it. */
  variables: Input[];
  at?: Span;
}

export const takesInventory = ({ site }: { site?: Site }): boolean => site !== undefined && !site.isFilled;

/** A name that several groups declare comes once for each. */
export const siteVariables = ({ site }: { site?: Site }): Input[] =>
  site?.groups.flatMap(({ variables }) => variables) ?? [];

/** The groups of the contract that a host with these tags is in. */
export const groupsFor = ({ groups }: Site, tags: string[]): SiteGroup[] =>
  groups.filter(({ name }) => name === 'all' || tags.includes(name));

/** What one group says of a variable. */
export interface SiteDeclaration {
  group: string;
  input: Input;
}

/** The variables of a host with these tags, in order, each with every declaration that its value must fit. */
export function declarationsFor(site: Site, tags: string[]): Map<string, SiteDeclaration[]> {
  const byName = new Map<string, SiteDeclaration[]>();
  for (const { name: group, variables } of groupsFor(site, tags))
    for (const input of variables) byName.set(input.name, [...(byName.get(input.name) ?? []), { group, input }]);
  return byName;
}
