import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { textOf } from '../../../../values/bytes.ts';
import { Missing } from '../../../../values/errors.ts';
import type { ModuleHost, ModuleOptions } from '../../definition.ts';
import type { NewContent } from './writing.ts';

/** The path on this machine that the task's `src` means. */
export function localSource(
  host: Pick<ModuleHost, 'values'>,
  folder: 'files' | 'templates',
  options: ModuleOptions,
): string {
  const name = options.text('src') ?? '';
  const path = name && host.values.findFile(folder, name);
  if (path) return path.replace(/(?<=.)\/+$/, '');
  const help = folder === 'files' ? 'for a path on the host, add `remote_src: true`' : undefined;
  throw new Missing(`there is no ${name} in ${folder}/ or beside the playbook`, help);
}

const VAULT_START = '$ANSIBLE_VAULT;';

export function isVaultFile(path: string): boolean {
  const start = Buffer.alloc(VAULT_START.length);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, start);
    return start.toString() === VAULT_START;
  } finally {
    closeSync(descriptor);
  }
}

/** Any other file may be large, and is not read into memory. */
export const localContent = (host: ModuleHost, options: ModuleOptions, path: string): NewContent =>
  options.flag('decrypt') && isVaultFile(path) ? { text: textOf(host.values.readFile(path)) } : { localPath: path };

export async function localDigest(path: string, algorithm: string): Promise<string> {
  const hash = createHash(algorithm);
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}
