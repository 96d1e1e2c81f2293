import { posix } from 'node:path';
import setOwnerScript from '#host/files/set-owner.sh';
import { splitGlob } from '../../files/path-glob.ts';
import type { PayloadEntry } from '../../files/payload.ts';
import { bytesOf } from '../../values/bytes.ts';
import { RunError } from '../../values/errors.ts';
import { type Endpoint, localEndpoint, onHost } from './basics/endpoint.ts';
import { below, namesFolder } from './basics/paths.ts';
import { claim } from './local/claims.ts';
import { makeFolder, realDestination, setMode } from './local/local-tree.ts';
import { type PlacedEntry, placeEntries } from './local/place.ts';
import type { RemoteFiles, RemoteListing } from './local/remote-files.ts';
import { FilesOverSftp } from './sftp/fetch.ts';
import { fallBackOnSftp } from './sftp/session.ts';
import { FilesThroughShell } from './shell/fetch.ts';
import { request } from './shell/request.ts';

const SET_OWNER = { name: 'files/set-owner', code: setOwnerScript };

interface FetchOrder {
  source: string;
  destination: string;
  exclude: string[];
}

/** Through the host's shell, or over SFTP if the account has none. True if anything changed. */
export function fetchFiles(endpoint: Endpoint, order: FetchOrder): Promise<boolean> {
  const { source } = order;
  return fetchFrom(new FilesThroughShell(endpoint, source), endpoint, order).catch((error) =>
    fallBackOnSftp(error, endpoint, `fetch ${source}`, (session) =>
      fetchFrom(new FilesOverSftp(session, source), endpoint, order),
    ),
  );
}

async function fetchFrom(remote: RemoteFiles, endpoint: Endpoint, order: FetchOrder): Promise<boolean> {
  const { context, settings, machine } = endpoint;
  const { source, destination, exclude } = order;
  const glob = splitGlob(source);
  const listing = await remote.list(exclude);
  if (!listing) {
    const cause = glob ? 'nothing matches' : 'no such file or folder';
    throw new RunError(`cannot fetch ${source}${onHost(endpoint)}: ${cause}`);
  }
  const entries = checkedEntries(listing, endpoint);
  const isGlob = listing.kind === 'glob';

  const name = isGlob || !namesFolder(destination) ? '.' : nameOf(source);
  // Only a link that the destination itself names is followed.
  const root = realDestination(below(context.localPath(destination), name), name === '.');
  const placed = entries.map((entry) => ({ entry, path: below(root, entry.path) }));
  const claimed = placed.filter(({ entry }) => entry.type !== 'folder').map(({ path }) => path);
  claim(context, context.host ?? machine.target.name, claimed);

  const madeRoot = isGlob && makeFolder(root, 0o777);
  const folder = isGlob ? glob?.start || '.' : source;
  const changed = await placeEntries(placed, settings, (files) => remote.receive(folder, files));
  return (await setOwner(endpoint, placed, destination)) || changed || madeRoot;
}

/** The name that a source has inside a folder. */
const nameOf = (source: string): string =>
  source === '~' || /^\.{0,2}$/.test(posix.basename(source)) ? '.' : posix.basename(source);

/** Each entry must lie in a folder that is listed before it, so none can land outside the destination. */
export function checkedEntries({ kind, entries }: RemoteListing, endpoint: Endpoint): PayloadEntry[] {
  const folders = new Set(kind === 'glob' ? [''] : []);
  return entries.map((entry, at) => {
    const { path, type } = entry;
    const [, parent = '', name] = /^(?:(.+)\/)?([^/]+)$/s.exec(path) ?? [];
    const isSource = path === '' && at === 0 && type === kind;
    if (!isSource && (!name || name === '.' || name === '..' || !folders.has(parent))) {
      throw new RunError(`cannot fetch ${path}${onHost(endpoint)}: it would land outside the destination`);
    }
    if (type === 'folder') folders.add(path);
    // A setuid bit would give the host's program the rights of the user who fetched it.
    return { ...entry, mode: entry.mode & 0o777 };
  });
}

async function setOwner({ context, settings }: Endpoint, placed: PlacedEntry[], destination: string): Promise<boolean> {
  const { user, group, mode } = settings;
  if (!user && !group) return false;
  const given = await request(localEndpoint(context, { user, group }), {
    script: SET_OWNER,
    values: { user, group },
    task: `set the owner of ${destination}`,
    stdin: bytesOf(placed.map(({ path }) => `${path}\0`).join('')),
  });
  // chown clears the setuid and setgid bits.
  if (given !== '' && mode !== undefined && mode & 0o6000) {
    for (const { entry, path } of placed) if (entry.type === 'file') setMode(path, mode);
  }
  return given !== '';
}
