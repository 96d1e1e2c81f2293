import { mkdirSync } from 'node:fs';
import type { Payload } from '../../files/payload.ts';
import { UsageError } from '../../values/errors.ts';
import { systemReason } from '../../values/system-reason.ts';

/** `--verify`, `--manifest` and `--extract`, which run no step whatever else is given. */
export async function runCommand(
  options: string[],
  bundle: { file: string; manifest: string },
  open: () => Promise<Payload | undefined>,
): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
  const extracting = options.findIndex((option) => /^--extract(=|$)/.test(option));
  const verifies = options.includes('--verify');
  const payload = verifies || extracting >= 0 ? await open() : undefined;
  const count = payload?.entries.filter(({ type }) => type === 'file').length ?? 0;
  const files = `${count} embedded file${count === 1 ? '' : 's'}`;
  if (verifies) process.stdout.write(`ok: ${bundle.file} is intact, with ${files}\n`);
  if (options.includes('--manifest')) process.stdout.write(`${bundle.manifest.trim()}\n`);
  if (extracting < 0) return;
  const folder = /=(.*)/s.exec(options[extracting] ?? '')?.[1] ?? options[extracting + 1];
  if (!folder || folder.startsWith('-')) throw new UsageError('--extract needs a folder', 'write --extract DIR');
  try {
    mkdirSync(folder, { recursive: true });
    if (payload) await (await import('./extract.ts')).extract(payload, folder);
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`cannot extract to ${folder}: ${systemReason(error)}`);
  }
  process.stderr.write(`extracted ${files} to ${folder}\n`);
}
