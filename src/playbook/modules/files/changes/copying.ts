// One file of `copy` or `template`.
import { createHash } from 'node:crypto';
import { bytesOf } from '../../../../values/bytes.ts';
import { RunError } from '../../../../values/errors.ts';
import type { ModuleHost, ModuleOption, ModuleOptions, ModuleResult } from '../../definition.ts';
import { type FoundPath, foundFields, inFolder, lookAt, pathFields } from '../looks/path.ts';
import { attributesIn, makeFolders, modeIn, ownerIn, type PathAttributes, settleAttributes } from './attributes.ts';
import { localDigest } from './local-source.ts';
import { backUp, expectParent, type NewContent, WRITING_OPTIONS, writeFile } from './writing.ts';

export const COPYING_OPTIONS: Record<string, ModuleOption> = {
  dest: { type: 'path', isRequired: true },
  force: { type: 'boolean', default: true },
  follow: { type: 'boolean', default: false },
  directory_mode: { type: 'raw' },
  ...WRITING_OPTIONS,
};

export interface CopySource {
  content: NewContent;
  /** Its path, whose last part it keeps when it goes into a folder. */
  name?: string;
  mode?: number;
}

export const folderAttributes = (options: ModuleOptions): PathAttributes => ({
  mode: modeIn(options.all.get('directory_mode')),
  owner: ownerIn(options),
});

export async function copyFile(
  host: ModuleHost,
  options: ModuleOptions,
  source: CopySource,
  destination: string,
): Promise<ModuleResult> {
  const { dest, found } = await placeOf(host, source, destination);
  const names = {
    dest: options.flag('follow') && found.target && found.followed ? found.resolved : dest,
    src: source.name,
  };
  if (found.own && !options.flag('force')) return { changed: false, ...names, ...foundFields(found) };
  if (destination.endsWith('/')) await makeFolders(host, found.missingParents, folderAttributes(options));
  // A check goes on, to show the text that an earlier task's folder would get.
  else if (!host.isCheck) expectParent(found);
  const copied = await copyTo(host, options, source, found);
  const fields = copied.changed || found.target ? await pathFields(host, names.dest) : foundFields(found);
  return { ...names, path: names.dest, ...copied, ...fields };
}

async function placeOf(
  host: ModuleHost,
  { name }: CopySource,
  destination: string,
): Promise<{ dest: string; found: FoundPath }> {
  const found = await lookAt(host, destination, 'sha1');
  if (!destination.endsWith('/') && found.followed?.kind !== 'directory') return { dest: destination, found };
  if (name === undefined) throw new RunError(`${destination} is a folder, and \`content\` needs the name of a file`);
  const dest = inFolder(destination, name);
  return { dest, found: await lookAt(host, dest, 'sha1') };
}

/** `found` has the SHA-1 of what is there. */
export async function copyTo(
  host: ModuleHost,
  options: ModuleOptions,
  { content, mode }: CopySource,
  found: FoundPath,
): Promise<ModuleResult> {
  const attributes = attributesIn(options, found, mode);
  const checksum = await digestOf(host, content, 'sha1');
  if ((options.text('checksum') || checksum) !== checksum)
    throw new RunError(`the source has the SHA-1 ${checksum}, which is not its \`checksum\``);
  const replacesLink = found.own?.kind === 'link' && !(options.flag('follow') && found.followed);
  const digests = { checksum, md5sum: await digestOf(host, content, 'md5') };
  if (found.digest === checksum && !replacesLink && !host.plannedTexts.has(found.resolved))
    return { changed: await settleAttributes(host, found, attributes), ...digests };

  const backup = options.flag('backup') ? await backUp(host, found) : undefined;
  const write = (place: FoundPath): Promise<boolean> =>
    writeFile(host, place, content, attributes, options.text('validate'));
  const changed = await (replacesLink ? writeOverLink(host, found, write) : write(found));
  return { changed, ...digests, backup_file: backup };
}

/** Writing follows a link, so that goes first. It comes back if the file is refused, as by `validate`. */
async function writeOverLink(
  host: ModuleHost,
  link: FoundPath,
  write: (place: FoundPath) => Promise<boolean>,
): Promise<boolean> {
  const { path, target } = link;
  await host.operate('file', { path, state: 'absent' });
  if (host.isCheck) {
    host.change(`write ${path}`);
    return true;
  }
  try {
    return await write({ ...link, followed: undefined });
  } catch (error) {
    await host.operate('file', { path, state: 'link', target });
    throw error;
  }
}

async function digestOf(host: ModuleHost, content: NewContent, algorithm: string): Promise<string | undefined> {
  if ('hostPath' in content) return (await lookAt(host, content.hostPath, algorithm)).digest;
  if ('localPath' in content) return localDigest(content.localPath, algorithm);
  return createHash(algorithm).update(bytesOf(content.text)).digest('hex');
}
