import type { Location, Position } from 'vscode-languageserver';
import type { OpenFile } from './documents/open-files.ts';
import { locationOf } from './documents/ranges.ts';
import { meaningAt } from './meanings/index.ts';
import type { EditorWorkspace } from './workspace/workspace.ts';

export async function definitionsAt(
  workspace: EditorWorkspace,
  file: OpenFile,
  position: Position,
): Promise<Location[]> {
  const places = (await meaningAt(workspace, file, position))?.meaning.places ?? [];
  const locations = places.map((place) => locationOf(place, workspace.open));
  return [...new Map(locations.map((location) => [JSON.stringify(location), location])).values()];
}
