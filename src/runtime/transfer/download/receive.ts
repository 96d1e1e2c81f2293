import { bytesOf } from '../../../values/bytes.ts';
import { DIGEST_FILES, GET_FILE, GET_FILES } from '../../far-side/transfer/get.ts';
import { parseDigests, SMALL } from '../comparison.ts';
import { below } from '../paths.ts';
import { progressOf } from '../progress.ts';
import { runScript, ScriptFailure, type Side } from '../side.ts';
import type { LocalFile } from './local-file.ts';
import { TarReader } from './untar.ts';

const sizeOf = (files: LocalFile[]): number => files.reduce((sum, { entry }) => sum + entry.size, 0);

const namesOf = (files: LocalFile[]): Buffer => bytesOf(files.map(({ remote }) => `./${remote}\0`).join(''));

/** Stages those of the files, all below one folder of the host, that are not here already. */
export async function receive(side: Side, folder: string, files: LocalFile[], shownAs: string): Promise<void> {
  const needed = await withoutIdentical(side, folder, files);
  const count = progressOf(side.context, shownAs, sizeOf(needed));
  if (needed.length > 1) await receiveInBulk(side, folder, needed, count);
  for (const file of needed.filter(({ arrived }) => !arrived)) {
    const sink = file.open(count);
    const values = { folder, file: `./${file.remote}` };
    await runScript(side, { code: GET_FILE, values, task: `fetch ${below(folder, file.remote)}`, onData: sink.write });
    sink.end();
  }
}

async function withoutIdentical(side: Side, folder: string, files: LocalFile[]): Promise<LocalFile[]> {
  const alike = files.filter(({ entry, existing }) => entry.size === existing?.size);
  if (sizeOf(alike) <= SMALL) return files;
  const call = { code: DIGEST_FILES, values: { folder }, task: `fetch ${folder}`, stdin: namesOf(alike) };
  const digests = parseDigests(await runScript(side, call));
  const identical = new Set<LocalFile>();
  for (const file of alike) {
    const digest = digests.get(`./${file.remote}`);
    if (digest && digest === (await file.digest())) identical.add(file);
  }
  return files.filter((file) => !identical.has(file));
}

/**
 * The archive only fills files that were asked for, so no name in it decides where bytes go. What it leaves out is
 * fetched singly: a hard link, a log that grew while it was read, everything if the host has no tar.
 */
async function receiveInBulk(
  side: Side,
  folder: string,
  files: LocalFile[],
  count: (bytes: number) => void,
): Promise<void> {
  const byName = new Map(files.map((file) => [file.remote, file]));
  const reader = new TarReader((path) => byName.get(path.replace(/^\.\//, ''))?.open(count));
  const onData = (data: Buffer): void => reader.push(data);
  try {
    await runScript(side, {
      code: GET_FILES,
      values: { folder },
      task: `fetch ${folder}`,
      stdin: namesOf(files),
      onData,
    });
  } catch (error) {
    if (!(error instanceof ScriptFailure)) throw error;
    // tar pads a file that it could not finish, and names it, perhaps with escapes.
    const named = files.filter(({ remote }) => error.stderr.includes(remote));
    const suspects = named.length > 0 && !error.stderr.includes('\\') ? named : files;
    for (const file of suspects) file.discard();
  }
}
