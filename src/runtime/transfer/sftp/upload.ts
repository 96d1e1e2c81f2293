import { posix } from 'node:path';
import type { Stats } from 'ssh2';
import { sha256 } from '../../../files/content.ts';
import type { SourceEntry } from '../../../files/source.ts';
import type { Endpoint } from '../basics/endpoint.ts';
import type { FileContent, FileUpload, TreeUpload } from '../basics/layout.ts';
import { below, MAX_LINKS, temporaryName } from '../basics/paths.ts';
import { counted, progressOf } from '../basics/progress.ts';
import { folderMode } from '../basics/settings.ts';
import { fallBackOnSftp, type SftpSession } from './session.ts';

/** Uploads over SFTP, if the error says that the account has no shell. True if anything changed. */
export const retryOverSftp = (error: unknown, endpoint: Endpoint, upload: FileUpload | TreeUpload): Promise<boolean> =>
  fallBackOnSftp(error, endpoint, `write ${upload.destination}`, (session) => putAll(session, upload));

async function putAll(session: SftpSession, upload: FileUpload | TreeUpload): Promise<boolean> {
  const { user, group, validate } = session.endpoint.settings;
  if (user || group) throw session.error('the account has only SFTP, so it cannot set an owner');
  if (validate) throw session.error('the account has only SFTP, so it cannot run `validate`');
  const root = session.pathOf(upload.destination);
  if ('file' in upload) return putFile(session, upload.file, root, upload.append);
  let changed = await makeFolders(session, upload.entries[0]?.path === '' ? posix.dirname(root) : root);
  for (const entry of upload.entries) changed = (await putEntry(session, entry, below(root, entry.path))) || changed;
  return changed;
}

async function putEntry(session: SftpSession, entry: SourceEntry, path: string): Promise<boolean> {
  if (entry.type === 'file') return putFile(session, entry, path);
  if (entry.type === 'folder')
    return makeFolders(session, path, folderMode(entry.mode, session.endpoint.settings) | 0o700);
  const there = await session.look(path, 'lstat');
  if (there?.isSymbolicLink() && (await session.readLink(path)) === entry.target) return false;
  await replace(session, path, there, (staged) =>
    session.ask((sftp, reply) => sftp.symlink(entry.target ?? '', staged, reply)),
  );
  return true;
}

async function makeFolders(session: SftpSession, path: string, mode?: number): Promise<boolean> {
  const there = await session.look(path, 'stat');
  if (there?.isDirectory()) return false;
  if (there || posix.dirname(path) === path) throw session.error(`${path} is not a folder`);
  await makeFolders(session, posix.dirname(path));
  await session.ask((sftp, reply) => sftp.mkdir(path, { mode: mode ?? 0o777 }, reply));
  return true;
}

async function putFile(session: SftpSession, content: FileContent, named: string, append = false): Promise<boolean> {
  const { path, there } = await followLinks(session, named);
  if (there && !there.isFile())
    throw session.error(`${path} is not a file`, 'to put a file in a folder, end the destination in /');
  const mode = session.endpoint.settings.mode ?? (there ? there.mode & 0o7777 : (content.mode ?? 0o644));
  const setMode = (target: string): Promise<void> => session.ask((sftp, reply) => sftp.chmod(target, mode, reply));
  if (there && (append || (await isSame(session, content, path, there)))) {
    const modeDiffers = mode !== (there.mode & 0o7777);
    if (modeDiffers) await setMode(path);
    if (append) await send(session, content, path, there.size, named);
    return modeDiffers || (append && content.size > 0);
  }
  if (!there) await makeFolders(session, posix.dirname(path));
  await replace(session, path, there, async (staged) => {
    await send(session, content, staged, undefined, named);
    const arrived = await session.look(staged, 'lstat');
    if (arrived?.size !== content.size) throw session.error(`only ${arrived?.size} of ${content.size} bytes arrived`);
    if (there && (there.uid !== arrived.uid || there.gid !== arrived.gid)) {
      await session.ask((sftp, reply) => sftp.chown(staged, there.uid, there.gid, reply));
    }
    await setMode(staged);
  });
  return true;
}

async function followLinks(session: SftpSession, start: string): Promise<{ path: string; there?: Stats }> {
  for (let [path, hops] = [start, 0]; hops < MAX_LINKS; hops++) {
    const there = await session.look(path, 'lstat');
    if (!there?.isSymbolicLink()) return { path, there };
    const target = await session.readLink(path);
    path = target.startsWith('/') ? target : below(posix.dirname(path), target);
  }
  throw session.error('too many levels of symbolic links');
}

/** SFTP has no digests, so the file is read back. One that cannot be read, as in a drop box, differs. */
async function isSame(session: SftpSession, content: FileContent, path: string, { size }: Stats): Promise<boolean> {
  if (size !== content.size) return false;
  const present = await sha256(session.read(path, size)).catch(() => undefined);
  return present === (content.sha256 ?? (await sha256(content.read())));
}

/** To a new file, or to the end of one that has `size` bytes. */
async function send(
  session: SftpSession,
  content: FileContent,
  path: string,
  size: number | undefined,
  shownAs: string,
): Promise<void> {
  const flags = size === undefined ? 'wx' : 'a';
  const handle = await session.ask<Buffer>((sftp, reply) => sftp.open(path, flags, { mode: 0o600 }, reply));
  await session.write(
    handle,
    size ?? 0,
    counted(content.read(), progressOf(session.endpoint.context, shownAs, content.size)),
  );
  await session.ask((sftp, reply) => sftp.close(handle, reply));
}

async function replace(
  session: SftpSession,
  path: string,
  there: Stats | undefined,
  make: (staged: string) => Promise<void>,
): Promise<void> {
  const staged = below(posix.dirname(path), temporaryName());
  try {
    await make(staged);
    // SFTP's own rename refuses to overwrite.
    await session.ask((sftp, reply) => sftp[there ? 'ext_openssh_rename' : 'rename'](staged, path, reply));
  } catch (error) {
    session.abandon(staged);
    if (!`${error}`.includes('does not support')) throw error;
    throw session.error('this SFTP server cannot rename over a file', 'upload it under a new name');
  }
}
