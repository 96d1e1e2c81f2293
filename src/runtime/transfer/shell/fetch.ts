import digestScript from '#host/files/digest.sh';
import listScript from '#host/files/list.sh';
import sendScript from '#host/files/send.sh';
import type { PayloadEntry } from '../../../files/payload.ts';
import { bytesOf } from '../../../values/bytes.ts';
import type { Endpoint } from '../basics/endpoint.ts';
import { below } from '../basics/paths.ts';
import { progressOf } from '../basics/progress.ts';
import type { LocalFile } from '../local/local-file.ts';
import type { RemoteFiles, RemoteListing } from '../local/remote-files.ts';
import { formatEntry } from './entries.ts';
import { entriesIn, NO_SUCH_SOURCE, RequestFailure, request, SMALL, unreadableList } from './request.ts';
import { TarReader } from './untar.ts';

const DIGEST = { name: 'files/digest', code: digestScript };
const LIST = { name: 'files/list', code: listScript };
const SEND = { name: 'files/send', code: sendScript };

const KINDS = ['file', 'folder', 'glob'] as const;

const sizeOf = (files: LocalFile[]): number => files.reduce((sum, { entry }) => sum + entry.size, 0);

const listOf = (files: LocalFile[]): string => files.map(({ entry }) => formatEntry(entry)).join('');

export class FilesThroughShell implements RemoteFiles {
  readonly #task: string;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly source: string,
  ) {
    this.#task = `fetch ${source}`;
  }

  async list(exclude: string[]): Promise<RemoteListing | undefined> {
    // The patterns are lines, so a newline in one has to match as any character does.
    const patterns = exclude.map((pattern) => pattern.replaceAll('\n', '?')).join('\n');
    const values = { source: this.source, exclude: patterns, detail: 'entries' };
    const answer = await request(this.endpoint, { script: LIST, values, task: this.#task }).catch((error) => {
      if (!(error instanceof RequestFailure && error.exitCode === NO_SUCH_SOURCE)) throw error;
    });
    if (answer === undefined) return undefined;
    const kind = KINDS.find((kind) => answer.startsWith(`${kind}\n`));
    if (!kind) throw unreadableList(this.endpoint, this.#task);
    const entries: PayloadEntry[] = [];
    for (const { type, ...entry } of entriesIn(answer.slice(kind.length), this.endpoint, this.#task)) {
      if (type !== 'special') entries.push({ ...entry, type });
      else this.endpoint.context.log('warn', `${entry.path} is left out: it is not a file, folder or link`);
    }
    return { kind, entries };
  }

  async receive(folder: string, files: LocalFile[]): Promise<void> {
    const needed = await this.#withoutIdentical(files);
    const count = progressOf(this.endpoint.context, this.source, sizeOf(needed));
    if (needed.length > 1) await this.#receiveArchive(needed, count);
    for (const file of needed.filter(({ arrived }) => !arrived)) {
      const source = below(folder, file.entry.path);
      const sink = file.open(count);
      const values = { source, entries: '', encoding: 'raw' };
      await request(this.endpoint, { script: SEND, values, task: `fetch ${source}`, onData: sink.write });
      sink.end();
    }
  }

  async #withoutIdentical(files: LocalFile[]): Promise<LocalFile[]> {
    const alike = files.filter(({ entry, existing }) => entry.size === existing?.size);
    if (sizeOf(alike) <= SMALL) return files;
    const call = { script: DIGEST, values: { source: this.source }, task: this.#task };
    const answer = await request(this.endpoint, { ...call, stdin: bytesOf(listOf(alike)) });
    const digests = new Map(entriesIn(answer, this.endpoint, this.#task).map(({ path, sha256 }) => [path, sha256]));
    const identical = new Set<LocalFile>();
    for (const file of alike) {
      const digest = digests.get(file.entry.path);
      if (digest && digest === (await file.digest())) identical.add(file);
    }
    return files.filter((file) => !identical.has(file));
  }

  /**
   * The archive only fills files that were asked for, so no name in it decides where bytes go. What it leaves out is
   * fetched singly: a hard link, a log that shrank while it was read, everything if the host has no tar.
   */
  async #receiveArchive(files: LocalFile[], count: (bytes: number) => void): Promise<void> {
    const byPath = new Map(files.map((file) => [file.entry.path, file]));
    const reader = new TarReader((path) => byPath.get(path.replace(/^\.\//, ''))?.open(count));
    const values = { source: this.source, entries: listOf(files), encoding: 'raw' };
    try {
      await request(this.endpoint, { script: SEND, values, task: this.#task, onData: (data) => reader.push(data) });
    } catch (error) {
      if (!(error instanceof RequestFailure)) throw error;
      // tar pads a file that it could not finish, and names it, perhaps with escapes.
      const named = files.filter(({ entry }) => error.stderr.includes(entry.path));
      const suspects = named.length > 0 && !error.stderr.includes('\\') ? named : files;
      for (const file of suspects) file.discard();
    }
  }
}
