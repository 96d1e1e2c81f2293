import type { FileEntryWithStats, Stats } from 'ssh2';
import { pathGlob, splitGlob } from '../../../files/path-glob.ts';
import type { PayloadEntry } from '../../../files/payload.ts';
import { payloadTree } from '../../../files/tree.ts';
import { listSources } from '../../../files/walk.ts';
import { entriesOf } from '../basics/layout.ts';
import { below } from '../basics/paths.ts';
import { progressOf } from '../basics/progress.ts';
import type { LocalFile } from '../local/local-file.ts';
import type { RemoteFiles, RemoteListing } from '../local/remote-files.ts';
import type { SftpSession } from './session.ts';

/** For an account that has no shell. */
export class FilesOverSftp implements RemoteFiles {
  constructor(
    private readonly session: SftpSession,
    private readonly source: string,
  ) {}

  /** Walks all that may match, and the rules for local sources then choose from that. */
  async list(exclude: string[]): Promise<RemoteListing | undefined> {
    const { session, source } = this;
    const itself = await session.look(session.pathOf(source), 'stat');
    if (itself && !itself.isFile() && !itself.isDirectory()) throw session.error('it is no regular file');
    const glob = itself ? undefined : splitGlob(source);
    const root = session.pathOf(glob ? glob.start || '.' : source);
    const stats = glob ? await session.look(root, 'stat') : itself;
    if (!stats) return undefined;
    const candidates = await this.#walk(root, '.', stats, glob?.names ?? []);
    const tree = payloadTree({ entries: candidates, async *read() {} });
    const listing = listSources(tree, '.', glob?.names.join('/') ?? '.', exclude);
    return listing && { kind: glob ? 'glob' : stats.isDirectory() ? 'folder' : 'file', entries: entriesOf(listing) };
  }

  async receive(folder: string, files: LocalFile[]): Promise<void> {
    const { session } = this;
    const total = files.reduce((sum, { entry }) => sum + entry.size, 0);
    const count = progressOf(session.endpoint.context, this.source, total);
    for (const file of files) {
      const sink = file.open(count);
      const { path, size } = file.entry;
      for await (const chunk of session.read(below(session.pathOf(folder), path), size)) sink.write(chunk);
      sink.end();
    }
  }

  /** `globs` are the names that the next levels must match. */
  async #walk(root: string, path: string, stats: Stats, globs: string[]): Promise<PayloadEntry[]> {
    const { session } = this;
    const { mode, size } = stats;
    const whole = below(root, path);
    if (stats.isSymbolicLink()) return [{ path, type: 'link', mode, size: 0, target: await session.readLink(whole) }];
    if (!stats.isDirectory()) return stats.isFile() ? [{ path, type: 'file', mode, size }] : [];
    const [glob, ...rest] = globs[0] === '**' ? [] : globs;
    const entries: PayloadEntry[][] = [[{ path, type: 'folder', mode, size: 0 }]];
    const children = await session.ask<FileEntryWithStats[]>((sftp, reply) => sftp.readdir(whole, reply));
    for (const { filename, attrs } of children) {
      if (/^\.{0,2}$|\//.test(filename)) throw session.error(`${filename} would land outside the destination`);
      if (glob && !pathGlob(glob).test(filename)) continue;
      const named = glob && attrs.isSymbolicLink() ? await session.look(below(whole, filename), 'stat') : undefined;
      entries.push(await this.#walk(root, path === '.' ? filename : `${path}/${filename}`, named ?? attrs, rest));
    }
    return entries.flat();
  }
}
