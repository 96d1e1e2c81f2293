// The playbook's folder on this machine. A bundle unpacks its files, so that every path in a variable is a real one.

import { chmodSync, mkdirSync, mkdtempSync, promises, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import type { Payload } from '../../../files/payload.ts';
import { UsageError } from '../../../values/errors.ts';
import { systemReason } from '../../../values/system-reason.ts';
import type { EngineOptions } from '../../options.ts';

export interface PlaybookFolder {
  /** `playbook_dir` */
  root: string;
  /** Where a file with a relative name is fetched to. */
  output: string;
  /** Removes what was unpacked. Gives a warning if it had to keep something. */
  close(): string | undefined;
}

export async function openFolder({ payload, folder, cwd, env }: EngineOptions): Promise<PlaybookFolder> {
  if (!payload) return { root: resolve(folder), output: resolve(folder), close: () => undefined };
  const parent = env.TMPDIR || tmpdir();
  let top: string | undefined;
  try {
    top = mkdtempSync(join(parent, 'scc-playbook-'));
    const root = await unpack(payload, top);
    return { root, output: cwd, close: closer(top) };
  } catch (error) {
    if (top) rmSync(top, { recursive: true, force: true });
    const message = `cannot unpack the playbook's files in ${parent}: ${systemReason(error)}`;
    throw new UsageError(message, 'TMPDIR chooses another folder');
  }
}

async function unpack(payload: Payload, top: string): Promise<string> {
  const climbs = payload.entries.map(({ path }) => path.split('/').filter((part) => part === '..').length);
  const depth = climbs.reduce((most, climb) => Math.max(most, climb), 0);
  const root = join(top, ...Array.from({ length: depth }, (_, level) => `.level-${level + 1}`));
  mkdirSync(root, { recursive: true });
  for (const entry of payload.entries) {
    const path = join(root, entry.path);
    mkdirSync(entry.type === 'folder' ? path : dirname(path), { recursive: true });
    if (entry.type === 'file') await promises.writeFile(path, payload.read(entry), { flag: 'wx' });
    // The top folder keeps others out, and a folder must stay open to its owner to be filled and removed.
    if (path !== top) chmodSync(path, (entry.mode & 0o777) | (entry.type === 'folder' ? 0o700 : 0));
  }
  return root;
}

/** A task on this machine may write beside the playbook, and that may be the only copy of a key or a backup. */
function closer(top: string): PlaybookFolder['close'] {
  const unpacked = filesIn(top);
  return () => {
    const now = filesIn(top);
    const written = [...now.keys()].filter((path) => now.get(path) !== unpacked.get(path));
    if (written.length === 0) return void rmSync(top, { recursive: true, force: true });
    for (const path of now.keys()) if (!written.includes(path)) rmSync(path, { force: true });
    const others = written.length > 1 ? ` and ${written.length - 1} more` : '';
    return `the run wrote ${relative(top, written[0] ?? '')}${others} beside the playbook, so ${top} is kept; the next run will not find that`;
  };
}

/** Each with the time of its last change. */
function filesIn(folder: string, found = new Map<string, number>()): Map<string, number> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) filesIn(path, found);
    else if (entry.isFile()) found.set(path, statSync(path).mtimeMs);
  }
  return found;
}
