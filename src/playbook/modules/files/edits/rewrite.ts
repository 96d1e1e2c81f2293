import type { ModuleHost } from '../../definition.ts';
import type { PathAttributes } from '../changes/attributes.ts';
import { backUp, writeFile } from '../changes/writing.ts';
import { lookAt } from '../looks/path.ts';
import { oldText } from './editing.ts';

/**
 * For a module whose file is only a means. `edit` gets undefined for a file that is missing, and gives that to leave
 * the file alone. The attributes are set only when it is written.
 */
export async function rewriteText(
  host: ModuleHost,
  path: string,
  edit: (old: string | undefined) => string | undefined,
  { backup: keepsCopy, ...attributes }: PathAttributes & { backup?: boolean } = {},
): Promise<{ changed: boolean; backup?: string }> {
  const found = await lookAt(host, path);
  const old = await oldText(host, found);
  const text = edit(old);
  if (text === undefined || text === old) return { changed: false };
  const backup = keepsCopy ? await backUp(host, found) : undefined;
  return { changed: await writeFile(host, found, { text }, attributes), backup };
}
