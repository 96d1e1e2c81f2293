import type { Table } from '../../values/value.ts';
import type { FactCollector, HostPieces } from './pieces.ts';

interface InterfaceAddress {
  device: string;
  /** Such as `eth0:1`. */
  label: string;
  isSecondary: boolean;
  isVersion6: boolean;
  facts: Table & { address: string };
}

const TYPES: Record<string, string> = { 1: 'ether', 32: 'infiniband', 512: 'ppp', 772: 'loopback', 65534: 'tunnel' };
const PROMISCUOUS = 0x100;

const wordAfter = (words: string[], word: string): string | undefined =>
  words.includes(word) ? words[words.indexOf(word) + 1] : undefined;

const dotted = (bits: number): string => [24, 16, 8, 0].map((shift) => (bits >>> shift) & 255).join('.');

/** From lines such as `2: eth0 inet 192.0.2.2/24 brd 192.0.2.255 scope global eth0\ valid_lft forever`. */
function addressesIn(pieces: HostPieces): InterfaceAddress[] {
  return pieces.lines('addresses').flatMap((line) => {
    const words = line.replace(/\\.*/, '').trim().split(/\s+/);
    const [, device = '', family, written = ''] = words;
    if (family !== 'inet' && family !== 'inet6') return [];
    const isVersion6 = family === 'inet6';
    const [address = '', prefix = isVersion6 ? '128' : '32'] = written.split('/');
    const mask = Number(prefix) === 0 ? 0 : -1 << (32 - Number(prefix));
    const bits = address.split('.').reduce((sum, part) => (sum << 8) | Number(part), 0);
    const facts = isVersion6
      ? { address, prefix, scope: wordAfter(words, 'scope') }
      : {
          address,
          broadcast: wordAfter(words, 'brd') ?? '',
          netmask: dotted(mask),
          network: dotted(bits & mask),
          prefix,
        };
    const label = isVersion6 ? device : (words.at(-1) ?? device);
    return [{ device, label, isSecondary: words.includes('secondary'), isVersion6, facts }];
  });
}

function linkOf(device: string, pieces: HostPieces): Table {
  const pieceOf = (name: string): string => `/sys/class/net/${device}/${name}`;
  const text = (name: string): string => pieces.text(pieceOf(name));
  const [isBridge, isBond] = [pieces.has(pieceOf('brif')), pieces.has(pieceOf('bonding/slaves'))];
  return {
    device,
    macaddress: /^[0:]*$/.test(text('address')) ? undefined : text('address'),
    mtu: Number(text('mtu')),
    active: text('operstate') !== 'down',
    module: text('module').split('/').at(-1) || undefined,
    type: isBridge ? 'bridge' : isBond ? 'bonding' : (TYPES[text('type')] ?? 'unknown'),
    interfaces: isBridge ? pieces.lines(pieceOf('brif')) : undefined,
    slaves: isBond ? (pieces.rows(pieceOf('bonding/slaves'))[0] ?? []) : undefined,
    speed: text('speed') ? Number(text('speed')) : undefined,
    promisc: (Number(text('flags')) & PROMISCUOUS) !== 0,
  };
}

function interfaceOf(device: string, addresses: InterfaceAddress[], pieces: HostPieces): Table {
  const own = addresses.filter((address) => address.device === device);
  const version6 = own.filter(({ isVersion6 }) => isVersion6);
  const first = own.find(({ isVersion6, isSecondary, label }) => !isVersion6 && !isSecondary && label === device);
  const others = own.filter(
    (each) => !each.isVersion6 && each !== first && (each.isSecondary || each.label === device),
  );
  const listed = (some: InterfaceAddress[]): Table[] | undefined =>
    some.length > 0 ? some.map(({ facts }) => facts) : undefined;
  return { ...linkOf(device, pieces), ipv4: first?.facts, ipv4_secondaries: listed(others), ipv6: listed(version6) };
}

function defaultOf(route: string[], addresses: InterfaceAddress[], pieces: HostPieces): Table {
  const [device, source] = [wordAfter(route, 'dev'), wordAfter(route, 'src')];
  const found = addresses.find(({ facts }) => facts.address === source);
  if (device === undefined || !found) return {};
  const { macaddress = '', mtu, type } = linkOf(found.device, pieces);
  const alias = found.isVersion6 ? undefined : found.label;
  return { gateway: wordAfter(route, 'via'), interface: device, ...found.facts, macaddress, mtu, type, alias };
}

const factName = (label: string): string => label.replace(/[-:]/g, '_');

function readNetwork(pieces: HostPieces): Table {
  const addresses = addressesIn(pieces);
  if (addresses.length === 0) return {};
  const devices = pieces.names.flatMap((name) => /^\/sys\/class\/net\/([^/]+)\/mtu$/.exec(name)?.[1] ?? []);
  const aliases = addresses.filter(({ label, device }) => label !== device);
  const reachable = addresses.filter(({ facts }) => !/^127\.|^::1$/.test(facts.address));
  const allOf = (wantsVersion6: boolean): string[] =>
    reachable.filter(({ isVersion6 }) => isVersion6 === wantsVersion6).map(({ facts }) => facts.address);
  return {
    ...Object.fromEntries(devices.map((device) => [factName(device), interfaceOf(device, addresses, pieces)])),
    ...Object.fromEntries(aliases.map(({ label, facts }) => [factName(label), { ipv4: facts }])),
    interfaces: [...new Set([...devices, ...aliases.map(({ label }) => label.replace(':', '_'))])],
    default_ipv4: defaultOf(pieces.rows('route 4')[0] ?? [], addresses, pieces),
    default_ipv6: defaultOf(pieces.rows('route 6')[0] ?? [], addresses, pieces),
    all_ipv4_addresses: allOf(false),
    all_ipv6_addresses: allOf(true),
  };
}

/** It also gives a fact for each interface, under that interface's name. */
export const NETWORK_FACTS: FactCollector = {
  subset: 'network',
  isExtra: true,
  topic: 'network',
  facts: ['interfaces', 'default_ipv4', 'default_ipv6', 'all_ipv4_addresses', 'all_ipv6_addresses'],
  read: readNetwork,
};
