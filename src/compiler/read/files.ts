import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve } from 'node:path';
import { decodeText } from '../../files/decode.ts';
import type { Span } from '../../program/index.ts';
import { nearest } from '../../values/nearest.ts';
import { systemReason } from '../../values/system-reason.ts';
import { guessedEncoding, pastLimit, unreadableFile } from '../diagnostics/catalogue/reading.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { LIMITS } from '../limits.ts';
import { expandHome } from './home.ts';
import type { Node, ScalarNode } from './node.ts';
import { formatOf, parseText } from './parse.ts';
import { Source } from './source.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  ELOOP: 'its links form a loop',
};

const PATH_HELP = 'check the path; one written in a file is relative to that file';

/** Reads the files of one compilation, and makes each known to the diagnostics. */
export class SourceFiles {
  readonly diagnostics: Diagnostics;
  readonly #folder: string;
  readonly #cwd: string;
  /** The files and folders that were named by an absolute path. */
  readonly #absolute = new Set<string>();

  constructor(folder: string, cwd: string, diagnostics: Diagnostics) {
    this.#folder = folder;
    this.#cwd = cwd;
    this.diagnostics = diagnostics;
  }

  /** The absolute form of a path, which is relative to the file that wrote it. */
  pathOf({ text, span }: ScalarNode): string {
    const path = resolve(this.#folder, dirname(span.file), expandHome(text));
    if (isAbsolute(text)) this.#absolute.add(path);
    return path;
  }

  /** A path as messages show it. */
  shown(path: string): string {
    const fromCwd = relative(this.#cwd, path) || '.';
    return fromCwd.startsWith('../../../') ? path : fromCwd;
  }

  /** `namedAt` is the place that asks for the file, which is blamed if it cannot be read. */
  read(path: string, namedAt?: Span): Source | undefined {
    const decoded = this.#decode(path, namedAt ?? { file: this.shown(path), line: 1, column: 1, length: 0 });
    if (!decoded) return undefined;
    const { text, encoding } = decoded;
    const source = new Source(this.#nameOf(path, namedAt), text);
    this.diagnostics.addSource(source.file, this.shown(path), text);
    if (encoding === 'windows-1252') this.diagnostics.report(guessedEncoding(), source.span(text.search(/[^ -~\n\t]/)));
    return source;
  }

  async parse(path: string, namedAt?: Span): Promise<Node | undefined> {
    const source = this.read(path, namedAt);
    return source && parseText(source.text, formatOf(path, source.text), source.file, this.diagnostics);
  }

  /** Reports a fault of the file system at the place that named the path. */
  refuse(path: string, error: unknown, at: Span): void {
    const { code = '' } = error as NodeJS.ErrnoException;
    const near = code === 'ENOENT' ? nearest(basename(path), namesBeside(path)) : undefined;
    this.diagnostics.report(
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
      const bytes = readUpTo(path, LIMITS.fileBytes + 1);
      if (bytes.length > LIMITS.fileBytes) {
        const help = 'keep bulky data in a file that a step uploads or reads';
        this.diagnostics.report(pastLimit(this.shown(path), LIMITS.fileBytes / 2 ** 20, 'MiB', help), at);
        return undefined;
      }
      const decoded = decodeText(bytes);
      if (!decoded.text.includes('\0')) return decoded;
      this.diagnostics.report(unreadableFile(this.shown(path), 'it is not a text file', 'save it as UTF-8 text'), at);
    } catch (error) {
      this.refuse(path, error, at);
    }
    return undefined;
  }
}

/** A pipe or a device has no size to look at first. */
function readUpTo(path: string, limit: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total < limit; ) {
      const chunk = Buffer.allocUnsafe(64 * 1024);
      const length = readSync(descriptor, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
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
