// The filters that stand on a library. A bundle carries each part only if its playbook names one of that part's filters.
import { unsupported } from '../../../jinja/errors.ts';
import type { JinjaSignatures } from '../../../jinja/library/signatures.ts';
import type { JinjaValue } from '../../../jinja/values/value.ts';
import type { FilterPart } from '../../../program/playbook.ts';

const NAMES: Record<FilterPart, string> = { addresses: 'ipaddr|ipv4|ipv6|ipwrap', json_query: 'json_query' };

export const FILTER_PARTS = Object.keys(NAMES) as FilterPart[];

/** After `|`, `map(` or `filter`. The text may be YAML or JSON, with its escapes. */
export const filterPartsIn = (text: string): FilterPart[] =>
  FILTER_PARTS.filter((part) =>
    new RegExp(String.raw`(?:\||map\s*\(|filter\s)(?:[\s'"]|\\[nrt]?)*(?:\w+\.\w+\.)?(?:${NAMES[part]})\b`).test(text),
  );

let addresses: typeof import('./addresses/index.ts') | undefined;
let queries: typeof import('./json-query/index.ts') | undefined;

/** Before any template is filled in, since that cannot wait. */
export async function loadFilterParts(parts: FilterPart[]): Promise<void> {
  if (parts.includes('addresses')) addresses = await import('./addresses/index.ts');
  if (parts.includes('json_query')) queries = await import('./json-query/index.ts');
}

const carried = <Part>(part: Part | undefined, name: string): Part =>
  part ??
  unsupported(
    `filter \`${name}\` in this bundle`,
    'a bundle carries it only if the playbook or a file that travels uses it, outside a Vault: use it there, and build again',
  );

const spellings = (name: string): string => `${name}|ansible.utils.${name}|ansible.netcommon.${name}`;

export const OPTIONAL_FILTERS: JinjaSignatures<JinjaValue> = {
  [`${spellings('ipaddr')} query? version?`]: (value: JinjaValue, query?: JinjaValue, version?: JinjaValue) =>
    carried(addresses, 'ipaddr').ipaddr(value, query, version),
  [`${spellings('ipv4')} query?`]: (value: JinjaValue, query?: JinjaValue) =>
    carried(addresses, 'ipv4').ipaddr(value, query, 4n),
  [`${spellings('ipv6')} query?`]: (value: JinjaValue, query?: JinjaValue) =>
    carried(addresses, 'ipv6').ipaddr(value, query, 6n),
  [spellings('ipwrap')]: (value: JinjaValue) => carried(addresses, 'ipwrap').ipwrap(value),
  'json_query|community.general.json_query expr': (value: JinjaValue, query: JinjaValue) =>
    carried(queries, 'json_query').jsonQuery(value, query),
};
