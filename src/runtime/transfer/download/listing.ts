import { posix } from 'node:path';
import { isGlob } from '../../../files/path-glob.ts';
import type { Listing } from '../../../files/source.ts';
import { payloadTree } from '../../../files/tree.ts';
import { listSources } from '../../../files/walk.ts';
import { RunError } from '../../../values/errors.ts';
import { onHost, type Side } from '../side.ts';
import type { Origin } from './origin.ts';

/** `folder` is where the paths of its entries start, on the host. */
type RemoteListing = Listing & { folder: string };

/** The host lists what may match, and the rules for local sources then choose from that. */
export async function listRemote(
  side: Side,
  origin: Origin,
  source: string,
  exclude: string[],
): Promise<RemoteListing> {
  const names = source.split('/');
  const fixed = names.findIndex(isGlob);
  const start = fixed === 0 ? '.' : `${names.slice(0, fixed).join('/')}/`;
  const pattern = fixed < 0 ? [] : names.slice(fixed);
  const { kind, entries = [] } = (await origin.describe({ source, start, pattern, exclude })) ?? {};
  const tree = payloadTree({
    // A setuid bit would give the host's program the rights of the user who fetched it.
    entries: entries.map((entry) => ({
      ...entry,
      mode: entry.mode & 0o777,
      path: kind === 'file' ? '.' : contained(entry.path, side),
    })),
    async *read() {},
  });
  const listing = listSources(tree, '.', kind === 'glob' ? pattern.join('/') : '.', exclude);
  if (!listing) {
    const cause = fixed < 0 ? 'no such file or folder' : 'nothing matches';
    throw new RunError(`cannot fetch ${source}${onHost(side)}: ${kind === 'file' ? 'it is no regular file' : cause}`);
  }
  if (kind === 'glob') return { ...listing, folder: start };
  const name = /^\.{0,2}$/.test(posix.basename(source)) || source === '~' ? '.' : posix.basename(source);
  const sources = listing.sources.map((found) => ({ ...found, name }));
  return { isGlob: false, sources, folder: kind === 'file' ? posix.dirname(source) : source };
}

function contained(path: string, side: Side): string {
  const names = path.split('/').filter((name) => name !== '' && name !== '.');
  if (!names.includes('..')) return names.join('/') || '.';
  throw new RunError(`cannot fetch ${path}${onHost(side)}: it would land outside the destination`);
}
