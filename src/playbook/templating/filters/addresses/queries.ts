import { mistake, unsupported } from '../../../../jinja/errors.ts';
import type { JinjaValue } from '../../../../jinja/values/value.ts';
import { IpNetwork, lengthOfMask, readNetwork } from './network.ts';

/** `written` is the text that the network was read from. */
export type AddressQuery = (network: IpNetwork, written: string) => JinjaValue;

const liesIn = (ranges: string) => (network: IpNetwork) =>
  ranges.split(' ').some((range) => readNetwork(range)?.holds(network));

const isLinkLocal = liesIn('169.254.0.0/16 fe80::/10');
const isLoopback = liesIn('127.0.0.0/8 ::1');
const isMulticast = liesIn('224.0.0.0/4 ff00::/8');
const isPrivate = liesIn(
  '10.0.0.0/8 100.64.0.0/10 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.168.0.0/16 198.18.0.0/15 239.0.0.0/8 fc00::/7 fe80::/9',
);
const isPublic = (address: IpNetwork): boolean =>
  ![isPrivate, isLoopback, isMulticast].some((test) => test(address)) && lengthOfMask(address) === undefined;

/** It names a network, and no host in one. */
const isNetwork = ({ size, address, first }: IpNetwork): boolean => size > 1n && address === first;

const keeping =
  (test: (network: IpNetwork) => boolean): AddressQuery =>
  (network, written) =>
    test(network) ? written : null;

const keepingByAddress = (test: (address: IpNetwork) => boolean): AddressQuery =>
  keeping(({ version, address }) => test(new IpNetwork(version, address)));

function usable(network: IpNetwork, end: 'first' | 'last'): string {
  if (network.size === 1n) mistake(`\`${end}_usable\` needs a network, and not one address`);
  const inwards = network.size === 2n ? 0n : end === 'first' ? 1n : -1n;
  return network.spell(network[end] + inwards);
}

function reverseName(network: IpNetwork): string {
  if (network.version === 4) return `${network.spell().split('.').reverse().join('.')}.in-addr.arpa.`;
  return `${[...network.address.toString(16).padStart(32, '0')].reverse().join('.')}.ip6.arpa.`;
}

/** By their names, with `|` between those that mean the same. */
const QUERIES: Record<string, AddressQuery> = {
  '': (network) => network.asWritten(),
  'address|ip': (network) =>
    network.version === 4 && network.size > 2n && isNetwork(network) ? null : network.spell(),
  'address/prefix|host/prefix': (network) =>
    (network.size <= 2n || ![network.first, network.last].includes(network.address)) && network.withPrefix(),
  bool: () => true,
  broadcast: (network) => (network.size > 2n ? network.spell(network.last) : null),
  cidr: (network) => network.withPrefix(),
  first_usable: (network) => usable(network, 'first'),
  host: (network) => (isNetwork(network) && network.prefix !== 31 ? null : network.withPrefix()),
  hostmask: (network) => network.spell(network.size - 1n),
  int: (network) => (network.writtenPrefix === undefined ? network.address : network.asWritten(`${network.address}`)),
  last_usable: (network) => usable(network, 'last'),
  'link-local': keepingByAddress(isLinkLocal),
  loopback: keepingByAddress(isLoopback),
  multicast: keeping(isMulticast),
  net: (network) => (isNetwork(network) ? network.withPrefix() : null),
  netmask: (network) => network.spell(network.netmask),
  'network|network_id': (network) => network.spell(network.first),
  'network/prefix|subnet': (network) => network.withPrefix(network.first),
  prefix: ({ prefix }) => BigInt(prefix),
  private: keeping(isPrivate),
  public: keepingByAddress(isPublic),
  revdns: reverseName,
  size: ({ size }) => size,
  type: (network) => (isNetwork(network) ? 'network' : 'address'),
  unicast: keeping((network) => !isMulticast(network)),
  version: ({ version }) => BigInt(version),
  wrap: (network, written) => (network.version === 6 ? network.asWritten(`[${network.spell()}]`) : written),
};

/** A query is a name, the index of an address in the network, or a network that must hold it. */
export function addressQuery(text: string): AddressQuery {
  const named = Object.entries(QUERIES).find(([names]) => names.split('|').includes(text));
  if (named) return named[1];
  if (/^-?\d+$/.test(text)) return (network) => addressAt(network, BigInt(text));
  const range = readNetwork(text);
  if (range) return keeping((network) => range.holds(network));
  const names = Object.keys(QUERIES).flatMap((each) => (each ? each.split('|') : []));
  return unsupported(`query \`${text}\` of \`ipaddr\``, `it has an index, a network, and ${names.sort().join(', ')}`);
}

function addressAt(network: IpNetwork, index: bigint): JinjaValue {
  if (network.size === 1n) return network.asWritten();
  const address = index < 0n ? network.last + 1n + index : network.first + index;
  return address >= network.first && address <= network.last && network.withPrefix(address);
}
