import { readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve } from 'node:path';
import type { Span } from '../../program/index.ts';
import { nearest } from '../../values/nearest.ts';
import { systemReason } from '../../values/system-reason.ts';
import { decodeText } from '../decode.ts';
import { expandHome } from '../home.ts';
import { readUpTo } from '../read-up-to.ts';
import { editedFiles } from './editor.ts';
import type { FaultLog } from './faults.ts';
import { DOCUMENT_LIMITS } from './limits.ts';
import { guessedEncoding, pastLimit, unreadableFile } from './messages.ts';
import type { Node } from './node.ts';
import { formatOf, parseText } from './parse.ts';
import { SourceText } from './source.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  ELOOP: 'its links form a loop',
};

const PATH_HELP = 'check the path; one written in a file is relative to that file';

/** Reads text files, and tells the log of each. The spans of a file name it relative to `folder`. */
export class DocumentFiles<Log extends FaultLog = FaultLog> {
  readonly log: Log;
  readonly cwd: string;
  readonly #folder: string;
  /** The files and folders that were named by an absolute path. */
  readonly #absolute = new Set<string>();
  /** Folders whose files go by another name. */
  readonly #renamed = new Map<string, string>();

  constructor(folder: string, cwd: string, log: Log) {
    this.#folder = folder;
    this.cwd = cwd;
    this.log = log;
  }

  /** The absolute form of a path, which is relative to the file that wrote it. */
  pathOf({ text, span }: { text: string; span?: Span }): string {
    const path = resolve(this.#folder, dirname(span?.file ?? ''), expandHome(text));
    if (isAbsolute(text)) this.#absolute.add(path);
    return path;
  }

  /** Names the files in a cache's folder, so that the Program is the same wherever that cache is. */
  rename(folder: string, name: string): void {
    this.#renamed.set(folder, name);
  }

  #otherName(path: string): string | undefined {
    const [folder, name] = [...this.#renamed].find(([each]) => path.startsWith(`${each}/`)) ?? [];
    return folder && name + path.slice(folder.length);
  }

  /** A path as messages show it. */
  shown(path: string): string {
    const fromCwd = relative(this.cwd, path) || '.';
    return this.#otherName(path) ?? (fromCwd.startsWith('../../../') ? path : fromCwd);
  }

  /** The place to blame for a path that no file names. */
  startOf(path: string): Span {
    return { file: this.shown(path), line: 1, column: 1, length: 0 };
  }

  /** `namedAt` is the place that asks for the file, which is blamed if it cannot be read. */
  read(path: string, namedAt?: Span): SourceText | undefined {
    const decoded = this.#decode(path, namedAt ?? this.startOf(path));
    if (!decoded) return undefined;
    const { text, encoding } = decoded;
    const source = new SourceText(this.#otherName(path) ?? this.#nameOf(path, namedAt), text);
    this.log.addSource(source.file, this.shown(path), text);
    if (encoding === 'windows-1252') this.log.report(guessedEncoding(), source.span(text.search(/[^ -~\n\t]/)));
    return source;
  }

  async parse(path: string, namedAt?: Span): Promise<Node | undefined> {
    const source = this.read(path, namedAt);
    const document = source && (await parseText(source.text, formatOf(path, source.text), source.file, this.log));
    if (document) editedFiles()?.onParsed(path, document);
    return document;
  }

  /** Reports a fault of the file system at the place that named the path. */
  refuse(path: string, error: unknown, at: Span): void {
    const { code = '' } = error as NodeJS.ErrnoException;
    const near = code === 'ENOENT' ? nearest(basename(path), namesBeside(path)) : undefined;
    this.log.report(
      unreadableFile(
        this.shown(path),
        REASONS[code] ?? systemReason(error),
        near ? `did you mean ${near}?` : PATH_HELP,
      ),
      at,
    );
  }

  /** A file keeps the kind of path that named it, so that the Program is the same wherever the scenario's folder is. */
  #nameOf(path: string, namedAt?: Span): string {
    const isUnder = (named: string): boolean => `${path}/`.startsWith(`${named}/`);
    return isAbsolute(namedAt?.file ?? '') || [...this.#absolute].some(isUnder) ? path : relative(this.#folder, path);
  }

  #decode(path: string, at: Span): ReturnType<typeof decodeText> | undefined {
    try {
      const edited = editedFiles()?.textOf(path);
      const bytes = edited === undefined ? readUpTo(path, DOCUMENT_LIMITS.fileBytes) : Buffer.from(edited);
      if (!bytes || bytes.length > DOCUMENT_LIMITS.fileBytes) {
        const help = 'keep bulky data in a file that a step uploads or reads';
        this.log.report(pastLimit(this.shown(path), DOCUMENT_LIMITS.fileBytes / 2 ** 20, 'MiB', help), at);
        return undefined;
      }
      const decoded = decodeText(bytes);
      if (!decoded.text.includes('\0')) return decoded;
      this.log.report(unreadableFile(this.shown(path), 'it is not a text file', 'save it as UTF-8 text'), at);
    } catch (error) {
      this.refuse(path, error, at);
    }
    return undefined;
  }
}

function namesBeside(path: string): string[] {
  try {
    return readdirSync(dirname(path))
      .filter((name) => name !== basename(path))
      .sort();
  } catch {
    return [];
  }
}
