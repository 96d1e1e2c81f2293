import type { ModuleHost } from '../../definition.ts';
import { runLook } from '../looks/script.ts';
import folderScript from './folder.sh';

/** The work has a private folder on the host, for what it downloads, which then goes. */
export async function withPrivateFolder<Result>(
  host: ModuleHost,
  work: (folder: string) => Promise<Result>,
  parent = '',
): Promise<Result> {
  const made = `${await runLook(host, 'make a temporary folder', folderScript, { parent, made: '' })}`.trimEnd();
  try {
    return await work(made);
  } finally {
    // If this fails too, a later operation sweeps the folder away.
    await runLook(host, `remove ${made}`, folderScript, { parent, made }).catch(() => undefined);
  }
}
