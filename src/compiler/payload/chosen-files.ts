import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Payload, PayloadEntry } from '../../files/payload.ts';
import { payloadPath } from '../../files/places.ts';
import type { Listing, SourceEntry, SourcePath } from '../../files/source.ts';
import { RunError } from '../../values/errors.ts';

/** Entries under the paths by which a bundle will look for them. */
export function underPayloadPaths(source: SourcePath, { sources, start }: Listing): SourceEntry[] {
  return sources.flatMap(({ name, entries }) => {
    const top = start === undefined ? source.path : start + name;
    return entries.map((entry) => ({ ...entry, path: payloadPath({ ...source, path: `${top}/${entry.path}` }) }));
  });
}

const keyOf = ({ path, type }: Pick<SourceEntry, 'path' | 'type'>): string => (type === 'link' ? `${path}\0` : path);

/** The files chosen so far. They stay on the disk, so a payload of any size takes little memory. */
export class ChosenFiles {
  readonly #held = new Map<string, { entry: PayloadEntry; source: SourceEntry }>();

  constructor(readonly signal?: AbortSignal) {}

  /** A script's own mode is of no use to a run, and would make the bundle depend on the umask of a checkout. */
  async add(source: SourceEntry, isScript: boolean): Promise<void> {
    const { path, type, size, target } = source;
    const earlier = this.#held.get(keyOf(source));
    if (earlier && earlier.source.identity !== source.identity) {
      const isSame =
        type === earlier.entry.type && (type !== 'file' || (await this.#hash(source)) === earlier.entry.sha256);
      if (!isSame) throw new RunError(`${path} names two different files`, 'build in the folder of the scenario');
    }
    if (earlier && isScript) return;
    const sha256 = type === 'file' ? (earlier?.entry.sha256 ?? (await this.#hash(source))) : undefined;
    const entry = { path, type, mode: isScript ? 0o755 : source.mode, size, sha256, target };
    this.#held.set(keyOf(source), { entry, source });
  }

  toPayload(): Payload {
    const held = [...this.#held].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, value]) => value);
    const sources = new Map(held.map(({ entry, source }) => [entry, source]));
    return { entries: [...sources.keys()], read: (entry) => this.#readAgain(sources.get(entry) as SourceEntry, entry) };
  }

  async #hash(source: SourceEntry): Promise<string> {
    const hash = createHash('sha256');
    for await (const chunk of this.#read(source)) hash.update(chunk);
    return hash.digest('hex');
  }

  async *#readAgain(source: SourceEntry, { sha256 }: PayloadEntry): AsyncIterable<Buffer> {
    const hash = createHash('sha256');
    for await (const chunk of this.#read(source)) {
      hash.update(chunk);
      yield chunk;
    }
    if (hash.digest('hex') !== sha256) throw new RunError(`${source.path} changed during the build`, 'build again');
  }

  async *#read(source: SourceEntry): AsyncIterable<Buffer> {
    let count = 0;
    for await (const chunk of source.read()) {
      // The reads are synchronous underneath, so without a pause the event loop would never deliver Ctrl-C.
      if (++count % 64 === 0) await setImmediate();
      this.signal?.throwIfAborted();
      yield chunk;
    }
  }
}
