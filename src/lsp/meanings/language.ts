import { KEYS } from '../../compiler/playbook/read/keywords.ts';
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
  if (roots.length === 0) return languagesOfUnused(workspace, file);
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

function languagesOfUnused(workspace: EditorWorkspace, file: OpenFile): FileLanguage[] {
  const { path, realPath } = file;
  if (roleFolderOf(path)) return [inPlaybook(file, undefined, false)];
  const root: RootFile = { path, realPath, kind: 'playbook', cwd: workspace.folderOf(path) };
  return isStartOfPlay(file) ? [inPlaybook(file, root, true)] : [];
}

/** A new playbook is not recognised until it has `hosts`. Until then it is one item, with a play's keys and a first word. */
function isStartOfPlay({ path, text }: OpenFile): boolean {
  const lines = text.split('\n').filter((line) => !/^\s*(?:#|---|$)/.test(line));
  const isOfPlay = (line: string, index: number): boolean => {
    const [, word] = (index === 0 ? /^-\s+(\w*)(?::|\s*$)/ : /^ +(\w+)(?::|\s*$)/).exec(line) ?? [];
    return word !== undefined && [...KEYS.play, 'import_playbook'].some((key) => key.startsWith(word));
  };
  return formatByExtension(path) === 'yaml' && lines.length > 0 && lines.every(isOfPlay);
}

const isTemplatePath = (path: string): boolean => /\/templates\/|\.j2$/.test(path);

const isNativeInventory = ({ path, text }: OpenFile): boolean =>
  formatByExtension(path) !== undefined && !isTemplatePath(path) && /^(?:hosts:|\[hosts\b)/m.test(text);

function inPlaybook({ path }: OpenFile, root: RootFile | undefined, holdsPlays: boolean): FileLanguage {
  // The files of `group_vars` and `host_vars` need no extension.
  const isYaml = holdsPlays || (!isTemplatePath(path) && (formatByExtension(path) === 'yaml' || /_vars\//.test(path)));
  return { of: 'playbook', root, format: isYaml ? 'yaml' : undefined, items: kindOfItems(path, holdsPlays) };
}
