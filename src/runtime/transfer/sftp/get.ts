import type { FileEntryWithStats, SFTPWrapper, Stats } from 'ssh2';
import { pathGlob } from '../../../files/path-glob.ts';
import type { PayloadEntry } from '../../../files/payload.ts';
import { type Download, fetchFiles } from '../download/get.ts';
import type { Description, Origin } from '../download/origin.ts';
import { below } from '../paths.ts';
import { progressOf } from '../progress.ts';
import type { Side } from '../side.ts';
import { inSession, type SftpSession } from './session.ts';

/** For an account that has no shell. True if anything changed. */
export function getOverSftp(side: Side, sftp: SFTPWrapper, download: Download): Promise<boolean> {
  return inSession(side, sftp, `fetch ${download.source}`, (session) => fetchFiles(side, originOf(session), download));
}

const originOf = (session: SftpSession): Origin => ({
  async describe({ source, start, pattern }): Promise<Description | undefined> {
    const path = session.pathOf(source);
    const itself = await session.look(path, 'stat');
    if (itself)
      return { kind: itself.isDirectory() ? 'folder' : 'file', entries: await walk(session, path, '.', itself, []) };
    const folder = pattern.length > 0 ? await session.look(session.pathOf(start), 'stat') : undefined;
    return folder && { kind: 'glob', entries: await walk(session, session.pathOf(start), '.', folder, pattern) };
  },

  async receive(folder, files, shownAs): Promise<void> {
    const total = files.reduce((sum, { entry }) => sum + entry.size, 0);
    const count = progressOf(session.side.context, shownAs, total);
    for (const file of files) {
      const sink = file.open(count);
      for await (const chunk of session.read(below(session.pathOf(folder), file.remote), file.entry.size))
        sink.write(chunk);
      sink.end();
    }
  },
});

/** `globs` are the names that the next levels must match. */
async function walk(
  session: SftpSession,
  root: string,
  path: string,
  stats: Stats,
  globs: string[],
): Promise<PayloadEntry[]> {
  const { mode, size } = stats;
  const whole = below(root, path);
  if (stats.isSymbolicLink()) return [{ path, type: 'link', mode, size: 0, target: await session.readLink(whole) }];
  if (!stats.isDirectory()) return stats.isFile() ? [{ path, type: 'file', mode, size }] : [];
  const [glob, ...rest] = globs[0] === '**' ? [] : globs;
  const entries: PayloadEntry[][] = [[{ path, type: 'folder', mode, size: 0 }]];
  for (const { filename, attrs } of await session.ask<FileEntryWithStats[]>((sftp, reply) =>
    sftp.readdir(whole, reply),
  )) {
    if (glob && !pathGlob(glob).test(filename)) continue;
    const named = glob && attrs.isSymbolicLink() ? await session.look(below(whole, filename), 'stat') : undefined;
    entries.push(await walk(session, root, `${path}/${filename}`, named ?? attrs, rest));
  }
  return entries.flat();
}
