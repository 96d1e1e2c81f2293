import type { CompletionItem, Position } from 'vscode-languageserver';
import type { OpenFile } from './documents/open-files.ts';
import type { Meaning } from './meanings/common/meaning.ts';
import { type WordAtCursor, wordsAt } from './meanings/index.ts';
import { CompletionItemKind } from './sdk.ts';
import type { EditorWorkspace } from './workspace/workspace.ts';

export const TRIGGER_CHARACTERS = ['{', '.', '/'];

/** In the order in which they are offered. */
const KINDS: Record<Meaning['kind'], CompletionItem['kind']> = {
  variable: CompletionItemKind.Variable,
  task: CompletionItemKind.Reference,
  host: CompletionItemKind.Constant,
  action: CompletionItemKind.Class,
  key: CompletionItemKind.Property,
  field: CompletionItemKind.Field,
  value: CompletionItemKind.EnumMember,
  file: CompletionItemKind.File,
  folder: CompletionItemKind.Folder,
  function: CompletionItemKind.Function,
};

/** The editor narrows them down by what is typed. */
export async function completionsAt(
  workspace: EditorWorkspace,
  file: OpenFile,
  position: Position,
): Promise<CompletionItem[]> {
  const items = new Map<string, CompletionItem>();
  for (const word of await wordsAt(workspace, file, position))
    for (const meaning of word.meanings.filter(({ isHidden }) => !isHidden)) {
      const newText = writtenForm(meaning, word);
      if (items.has(newText)) continue;
      items.set(newText, {
        label: meaning.name,
        kind: KINDS[meaning.kind],
        detail: meaning.type,
        documentation: meaning.about || undefined,
        sortText: `${Object.keys(KINDS).indexOf(meaning.kind)}${meaning.name}`,
        // With a `filterText`, Neovim 0.7 ignores this range and replaces only what follows a `-` or a `.`.
        textEdit: { range: word.range, newText },
      });
    }
  return [...items.values()];
}

function writtenForm({ name, suffix = '' }: Meaning, { isKey, cursor }: WordAtCursor): string {
  if (isKey && cursor && !cursor.isAssigned) return name + (cursor.format === 'toml' ? ' = ' : ': ');
  if (cursor?.isBare && !/^(?:true|false|\d+)$/.test(name)) return JSON.stringify(name + suffix);
  return name + suffix;
}
