// Tells whether the files that a task sends to a host are still those that an earlier run sent.

import { lstatSync, readdirSync, readlinkSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { ModuleOptions } from '../../../playbook/modules/definition.ts';
import { localDigest } from '../../../playbook/modules/files/changes/local-source.ts';
import { moduleNamed } from '../../../playbook/modules/index.ts';
import { digest } from '../../journal/digest.ts';
import type { TaskItem } from './item.ts';

/** By path, size and time, so that a large file is read once for all hosts. */
const fileDigests = new Map<string, Promise<string>>();

/** Only the playbook's own files count. One from elsewhere may be a scratch file, which a later task has rewritten. */
export async function digestOfSent(item: TaskItem, options: ModuleOptions): Promise<string | undefined> {
  const { node, place, values } = item;
  const module = moduleNamed(node.part.module);
  const name = module?.options.src?.localFileIn === 'files' ? options.text('src') : module?.sentFile?.(options);
  if (!name || options.flag('remote_src')) return undefined;
  if (isAbsolute(name) && !name.startsWith(`${place.batch.whole.folder.root}/`)) return undefined;
  const path = values.findFile('files', name);
  // What cannot be read is the module's to report, if it needs it.
  return path && digestOfPath(path).catch(() => undefined);
}

async function digestOfPath(path: string): Promise<string> {
  const stats = statSync(path);
  if (stats.isDirectory()) return digestOfFolder(path);
  if (!stats.isFile()) return '';
  const key = `${path} ${stats.size} ${stats.ctimeMs}`;
  const known = fileDigests.get(key) ?? localDigest(path, 'sha256');
  fileDigests.set(key, known);
  return known;
}

async function digestOfFolder(folder: string): Promise<string> {
  const lines: string[] = [];
  for (const name of readdirSync(folder).sort()) {
    const path = join(folder, name);
    // A link to a folder may lead in a circle.
    const isLinkOnly = lstatSync(path).isSymbolicLink() && !statSync(path, { throwIfNoEntry: false })?.isFile();
    lines.push(`${name} ${isLinkOnly ? readlinkSync(path) : await digestOfPath(path)}`);
  }
  return digest(lines.join('\n'));
}
