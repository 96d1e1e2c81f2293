// `ipaddr` and its kin, of the collection ansible.utils.
import { mistake } from '../../../../jinja/errors.ts';
import { str } from '../../../../jinja/values/print.ts';
import { defined, isTrue } from '../../../../jinja/values/take.ts';
import { type JinjaValue, misfit } from '../../../../jinja/values/value.ts';
import { type IpVersion, readNetwork } from './network.ts';
import { addressQuery } from './queries.ts';

const WANTED = 'an address or a list of them';

/** False for what is no address. Of a list it gives the answers that are neither that nor None. */
export function ipaddr(value: JinjaValue, query: JinjaValue = '', version: JinjaValue = null): JinjaValue {
  const ask = addressQuery(str(defined(query)));
  const only = versionIn(version);
  const answer = (item: JinjaValue): JinjaValue => {
    if (Array.isArray(item)) return item.map(answer).filter(isTrue);
    if (!isTrue(defined(item)) || (typeof item !== 'string' && typeof item !== 'bigint')) return false;
    const text = `${item}`;
    const network = readNetwork(text, only);
    return network ? ask(network, /^\d+$|^\d{4,}\//.test(text) ? network.withPrefix() : text) : false;
  };
  return typeof value === 'bigint' || isTextOrList(value) ? answer(value) : misfit(value, WANTED);
}

/** Puts brackets around each IPv6 address, and leaves what is no address as it is. */
export function ipwrap(value: JinjaValue): JinjaValue {
  const wrapped = (item: JinjaValue): JinjaValue => {
    if (Array.isArray(item)) return item.map(wrapped);
    const network = typeof item === 'string' ? readNetwork(item) : undefined;
    return network?.asWritten(network.version === 6 ? `[${network.spell()}]` : undefined) ?? item;
  };
  return isTextOrList(value) ? wrapped(value) : misfit(value, WANTED);
}

/** A boolean is let through, since it is what an earlier `ipaddr` gives for no address. */
const isTextOrList = (value: JinjaValue): boolean =>
  typeof value === 'string' || typeof value === 'boolean' || Array.isArray(value);

function versionIn(version: JinjaValue): IpVersion | undefined {
  if (!isTrue(version)) return undefined;
  const number = Number(str(version));
  return number === 4 || number === 6 ? number : mistake('the `version` of `ipaddr` is 4 or 6');
}
