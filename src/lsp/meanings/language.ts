import { type DocumentFormat, formatByExtension, formatOf } from '../../files/documents/parse.ts';
import type { OpenFile } from '../documents/open-files.ts';
import type { RootFile } from '../workspace/check-root.ts';
import type { EditorWorkspace } from '../workspace/workspace.ts';
import { roleFolderOf } from './playbook/inquiry.ts';
import { kindOfItems, type PlayPartKind } from './playbook/parts.ts';

/** What a file is written in, and through what it is compiled. A template has no `format`. */
export type FileLanguage =
  | { of: 'scenario'; root: RootFile; format?: DocumentFormat }
  | { of: 'playbook'; root?: RootFile; format?: 'yaml'; items: PlayPartKind };

/** Nothing for a file that is not scc's. */
export async function languageOf(workspace: EditorWorkspace, file: OpenFile): Promise<FileLanguage | undefined> {
  const { path, text, realPath } = file;
  const own = await workspace.asRoot(file);
  const [root = own] = await workspace.rootsOf(file);
  if (own?.kind === 'dialect' || root?.kind === 'dialect') return undefined;
  if (root?.kind === 'scenario') {
    const isNativeInventory =
      formatByExtension(path) && /^(?:hosts:|\[hosts\b)/m.test(text) && !path.includes('/templates/');
    const isDocument = own || isNativeInventory || (await workspace.check(root)).reads.documents.has(realPath);
    return { of: 'scenario', root, format: isDocument ? formatOf(path, text) : undefined };
  }
  if (!root && !roleFolderOf(path)) return undefined;
  const isYaml =
    own || (!/\/templates\/|\.j2$/.test(path) && (formatByExtension(path) === 'yaml' || /_vars\//.test(path)));
  return { of: 'playbook', root, format: isYaml ? 'yaml' : undefined, items: kindOfItems(path, own !== undefined) };
}
