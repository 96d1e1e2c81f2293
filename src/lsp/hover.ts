import { relative } from 'node:path';
import type { Hover, Position } from 'vscode-languageserver';
import type { OpenFile } from './documents/open-files.ts';
import { meaningAt } from './meanings/index.ts';
import type { EditorWorkspace } from './workspace/workspace.ts';

const MOST_PLACES_SHOWN = 5;

/** It is plain text: in Markdown, a file's `description` could make the editor fetch an image. */
export async function hoverAt(workspace: EditorWorkspace, file: OpenFile, position: Position): Promise<Hover | null> {
  const found = await meaningAt(workspace, file, position);
  if (!found) return null;
  const { name, type, about, places = [] } = found.meaning;
  const folder = workspace.folderOf(file.path);
  const all = [...new Set(places.map((at) => relative(folder, at.file) + (at.length > 0 ? `:${at.line}` : '')))];
  const more = all.length > MOST_PLACES_SHOWN ? ` and ${all.length - MOST_PLACES_SHOWN} more` : '';
  const origin = all.length > 0 && `In ${all.slice(0, MOST_PLACES_SHOWN).join(', ')}${more}`;
  if (!type && !about && !origin) return null;
  const heading = type === undefined ? name : /^[(<]/.test(type) ? name + type : `${name}: ${type}`;
  const value = [heading, about, origin].filter(Boolean).join('\n\n');
  return { contents: { kind: 'plaintext', value }, range: found.range };
}
