// What a system package says of itself. Its file's name will not do: that can be changed, and often lacks the epoch.
import { spawnSync } from 'node:child_process';
import { constants, gunzipSync } from 'node:zlib';
import { TarReader } from '../../runtime/transfer/shell/untar.ts';
import { UsageError } from '../../values/errors.ts';

/** The parts of a package URL. */
export interface SystemPackage {
  type: 'deb' | 'rpm' | 'apk';
  vendor?: string;
  name: string;
  version: string;
  arch?: string;
  epoch?: string;
}

/** Gives this many bytes from the start of a file, or all that it has. */
type StartOfFile = (length: number) => Promise<Buffer>;

/** Of the part of a package that describes it, packed or unpacked. */
const LARGEST_DESCRIPTION = 64 * 1024 * 1024;

const READERS: Record<string, (start: StartOfFile) => Promise<Partial<SystemPackage>>> = {
  deb: readDeb,
  rpm: readRpm,
  apk: readApk,
};

export const isNamedAsPackage = (path: string): boolean => /\.(deb|rpm|apk)$/.test(path);

/** Gives nothing for a file that is not what its name says. */
export async function readPackage(path: string, start: StartOfFile): Promise<SystemPackage | undefined> {
  try {
    const { type, name, version, ...rest } = (await READERS[path.slice(-3)]?.(start)) ?? {};
    return type && name && version ? { type, name, version, ...rest } : undefined;
  } catch (error) {
    if (error instanceof UsageError) throw new UsageError(`cannot read ${path}: ${error.message}`, error.help);
    // Its bytes could be anything, and Buffer and zlib throw at those that make no sense.
    return undefined;
  }
}

/** An `ar` archive, whose second member is a tar archive with the file `control`. See deb(5). */
async function readDeb(start: StartOfFile): Promise<Partial<SystemPackage>> {
  const opening = (await start(1024)).toString('latin1');
  if (!opening.startsWith('!<arch>\ndebian-binary')) return {};
  const memberAt = (at: number): { name: string; from: number; size: number } => ({
    name: opening.slice(at, at + 16).replace(/\/? *$/, ''),
    from: at + 60,
    size: Number(opening.slice(at + 48, at + 58)),
  });
  const first = memberAt(8);
  const { name, from, size } = memberAt(first.from + first.size + (first.size % 2));
  if (!name.startsWith('control.tar') || !(size <= LARGEST_DESCRIPTION)) return {};
  const control = textIn(unpacked(name, (await start(from + size)).subarray(from)), 'control');
  const field = (key: string): string | undefined => new RegExp(`^${key}:(.*)`, 'mi').exec(control)?.[1]?.trim();
  const isUbuntu = ['Origin', 'Maintainer', 'Version'].some((key) => /ubuntu/i.test(field(key) ?? ''));
  const vendor = isUbuntu ? 'ubuntu' : 'debian';
  return { type: 'deb', vendor, name: field('Package'), version: field('Version'), arch: field('Architecture') };
}

function unpacked(name: string, bytes: Buffer): Buffer {
  if (name.endsWith('.gz')) return gunzipSync(bytes, { maxOutputLength: LARGEST_DESCRIPTION });
  const program = { 'control.tar.xz': 'xz', 'control.tar.zst': 'zstd' }[name];
  if (!program) return bytes;
  const { error, stdout } = spawnSync(program, ['-dc'], { input: bytes, maxBuffer: LARGEST_DESCRIPTION });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
    throw new UsageError(`that needs ${program}, which is not on the PATH`, `install ${program}`);
  return stdout;
}

const RPM_TAGS = { name: 1000, version: 1001, release: 1002, epoch: 1003, vendor: 1011, arch: 1022 };

/** A lead of 96 bytes, and two headers: the signature's, and then the package's. Each is an index and its data. */
async function readRpm(start: StartOfFile): Promise<Partial<SystemPackage>> {
  const headerAt = async (at: number): Promise<{ index: number; data: number; end: number }> => {
    const bytes = await start(at + 16);
    if (bytes.readUInt32BE(at) !== 0x8eade801) throw new RangeError('no header');
    const data = at + 16 + 16 * bytes.readUInt32BE(at + 8);
    const end = data + bytes.readUInt32BE(at + 12);
    if (end > LARGEST_DESCRIPTION) throw new RangeError('too large a header');
    return { index: at + 16, data, end };
  };
  const { index, data, end } = await headerAt(Math.ceil((await headerAt(96)).end / 8) * 8);
  const bytes = await start(end);
  const places = new Map<number, number>();
  for (let at = index; at < data; at += 16) places.set(bytes.readUInt32BE(at), data + bytes.readUInt32BE(at + 8));
  const field = (key: keyof typeof RPM_TAGS): string | undefined => {
    const at = places.get(RPM_TAGS[key]);
    if (at === undefined) return undefined;
    return key === 'epoch' ? String(bytes.readUInt32BE(at)) : bytes.toString('utf8', at, bytes.indexOf(0, at));
  };
  return {
    type: 'rpm',
    // "Fedora Project" is `fedora`, and "Red Hat, Inc." is `redhat`.
    vendor: /\w+/.exec(field('vendor')?.replace('Red Hat', 'redhat') ?? '')?.[0],
    name: field('name'),
    version: field('version') && `${field('version')}-${field('release')}`,
    arch: field('arch'),
    epoch: field('epoch'),
  };
}

/** A tar archive in gzip, which starts with its signatures and `.PKGINFO`. See apk-v2(5). */
async function readApk(start: StartOfFile): Promise<Partial<SystemPackage>> {
  const info = textIn(gunzipSync(await start(64 * 1024), { finishFlush: constants.Z_SYNC_FLUSH }), '.PKGINFO');
  const field = (key: string): string | undefined => new RegExp(`^${key} = (.*)`, 'm').exec(info)?.[1];
  return { type: 'apk', vendor: 'alpine', name: field('pkgname'), version: field('pkgver'), arch: field('arch') };
}

/** The text of one file of a tar archive, if all of it is there. */
function textIn(archive: Buffer, name: string): string {
  const chunks: Buffer[] = [];
  let text = '';
  const sink = {
    write: (chunk: Buffer): void => void chunks.push(chunk),
    end(): void {
      text = Buffer.concat(chunks).toString();
    },
  };
  new TarReader((path) => (path === name || path === `./${name}` ? sink : undefined)).push(archive);
  return text;
}
