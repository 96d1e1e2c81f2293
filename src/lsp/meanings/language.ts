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

/** One for each root that uses the file, since each may give it other names. None for a file that is not scc's. */
export async function languagesOf(workspace: EditorWorkspace, file: OpenFile): Promise<FileLanguage[]> {
  const own = await workspace.asRoot(file);
  if (own?.kind === 'dialect') return [];
  const roots = await workspace.rootsOf(file);
  if (roots.length === 0) return roleFolderOf(file.path) ? [inPlaybook(file, undefined, false)] : [];
  const languages: FileLanguage[] = [];
  for (const root of roots) {
    if (root.kind === 'playbook') languages.push(inPlaybook(file, root, own?.kind === 'playbook'));
    if (root.kind !== 'scenario') continue;
    const isDocument =
      own || isNativeInventory(file) || (await workspace.check(root)).reads.documents.has(file.realPath);
    languages.push({ of: 'scenario', root, format: isDocument ? formatOf(file.path, file.text) : undefined });
  }
  return languages;
}

const isTemplatePath = (path: string): boolean => /\/templates\/|\.j2$/.test(path);

const isNativeInventory = ({ path, text }: OpenFile): boolean =>
  formatByExtension(path) !== undefined && !isTemplatePath(path) && /^(?:hosts:|\[hosts\b)/m.test(text);

function inPlaybook({ path }: OpenFile, root: RootFile | undefined, holdsPlays: boolean): FileLanguage {
  // The files of `group_vars` and `host_vars` need no extension.
  const isYaml = holdsPlays || (!isTemplatePath(path) && (formatByExtension(path) === 'yaml' || /_vars\//.test(path)));
  return { of: 'playbook', root, format: isYaml ? 'yaml' : undefined, items: kindOfItems(path, holdsPlays) };
}
