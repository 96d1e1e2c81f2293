import ipaddr from 'ipaddr.js';

export type IpVersion = 4 | 6;

const WIDTHS = { 4: 32, 6: 128 };

/** An address, and the network that it lies in. */
export class IpNetwork {
  readonly prefix: number;
  readonly size: bigint;
  readonly first: bigint;
  readonly last: bigint;
  readonly netmask: bigint;

  constructor(
    readonly version: IpVersion,
    readonly address: bigint,
    readonly writtenPrefix?: number,
  ) {
    this.prefix = writtenPrefix ?? WIDTHS[version];
    this.size = 1n << BigInt(WIDTHS[version] - this.prefix);
    this.first = address - (address % this.size);
    this.last = this.first + this.size - 1n;
    this.netmask = (1n << BigInt(WIDTHS[version])) - this.size;
  }

  /** Another address of its version, or its own. */
  spell(address = this.address): string {
    const digits = address.toString(16).padStart(WIDTHS[this.version] / 4, '0');
    const bytes = [...Buffer.from(digits, 'hex')];
    const upper = address >> 32n;
    // As inet_ntop writes an IPv4 address inside an IPv6 one.
    if (this.version === 6 && (upper === 0xffffn || (upper === 0n && address > 0xffffn)))
      return `::${upper === 0n ? '' : 'ffff:'}${bytes.slice(12).join('.')}`;
    return ipaddr.fromByteArray(bytes).toString();
  }

  withPrefix(address = this.address): string {
    return `${this.spell(address)}/${this.prefix}`;
  }

  /** `text` stands for its address, and gets the prefix if it was written with one. */
  asWritten(text = this.spell()): string {
    return this.writtenPrefix === undefined ? text : `${text}/${this.prefix}`;
  }

  holds({ version, first, last }: IpNetwork): boolean {
    return version === this.version && first >= this.first && last <= this.last;
  }
}

/** A whole number is an address too: of `version`, or else of the first that it fits. */
export function readNetwork(text: string, version?: IpVersion): IpNetwork | undefined {
  const [written = '', mask, extra] = text.split('/');
  const isNumber = /^\d+$/.test(written) && (mask === undefined || Number(written) > 255);
  const found = isNumber ? addressOfNumber(BigInt(written), mask ? undefined : version) : readAddress(written);
  if (!found || extra !== undefined || (version && found.version !== version)) return undefined;
  if (mask === undefined) return found;
  const prefix = prefixOf(mask, found.version);
  return prefix === undefined ? undefined : new IpNetwork(found.version, found.address, prefix);
}

const addressOfNumber = (number: bigint, version: IpVersion = number < 1n << 32n ? 4 : 6): IpNetwork | undefined =>
  number < 1n << BigInt(WIDTHS[version]) ? new IpNetwork(version, number) : undefined;

const numberOf = (bytes: number[]): bigint => BigInt(`0x${Buffer.from(bytes).toString('hex')}`);

function readAddress(text: string): IpNetwork | undefined {
  // To Ansible 10.1 is 10.1.0.0 and 010 is ten, where the library would read 10.0.0.1 and eight.
  if (/^\s*\d+(?:\.\d+){0,3}\s*$/.test(text)) {
    const bytes = [...text.split('.').map(Number), 0, 0, 0].slice(0, 4);
    return bytes.every((byte) => byte < 256) ? new IpNetwork(4, numberOf(bytes)) : undefined;
  }
  // The library would read ::1.2.3.4 as ::ffff:1.2.3.4.
  const whole = text.replace(/^::(?=\d+\.)/, '0::');
  if (!/^[\da-f:.]+$/i.test(text) || !ipaddr.IPv6.isValid(whole)) return undefined;
  return new IpNetwork(6, numberOf(ipaddr.IPv6.parse(whole).toByteArray()));
}

/** From a length, a netmask or a hostmask. */
function prefixOf(text: string, version: IpVersion): number | undefined {
  if (/^\d+$/.test(text)) return Number(text) <= WIDTHS[version] ? Number(text) : undefined;
  const mask = readAddress(text);
  return mask?.version === version ? lengthOfMask(mask) : undefined;
}

/** Undefined if the address is neither a netmask nor a hostmask. */
export function lengthOfMask({ address, version }: IpNetwork): number | undefined {
  const bits = address.toString(2).padStart(WIDTHS[version], '0');
  const [, ones, zeros] = /^(?:(1*)0*|(0*)1*)$/.exec(bits) ?? [];
  return (ones ?? zeros)?.length;
}
