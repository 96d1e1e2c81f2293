import type { DocumentSymbol, Range, SymbolInformation } from 'vscode-languageserver';
import { entriesOf, type Node } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';
import type { OpenFile } from '../documents/open-files.ts';
import { startOf, toEditor } from '../documents/ranges.ts';
import { languagesOf } from '../meanings/language.ts';
import { mendedDocument } from '../position/mend.ts';
import { TextDocument } from '../sdk.ts';
import type { EditorWorkspace } from '../workspace/workspace.ts';
import type { OutlineHeading } from './heading.ts';
import { playHeadings } from './playbook.ts';
import { scenarioHeadings } from './scenario.ts';

export async function outlineOf(workspace: EditorWorkspace, file: OpenFile): Promise<DocumentSymbol[]> {
  const [language] = await languagesOf(workspace, file);
  const mended = language?.format && mendedDocument(file.text, language.format);
  if (!language || !mended) return [];
  const text = mended.lines.join('\n');
  const lines = TextDocument.create(file.uri, '', 0, text);

  function rangeAround(spans: Span[]): Range {
    let [start, end] = [text.length, 0];
    for (const span of spans) {
      const offset = lines.offsetAt(startOf(span));
      [start, end] = [Math.min(start, offset), Math.max(end, offset + span.length)];
    }
    // A block of YAML takes in the line end after it.
    while (end > start && /\s/.test(text.charAt(end - 1))) end--;
    return { start: toEditor(lines.positionAt(start), file), end: toEditor(lines.positionAt(end), file) };
  }
  const symbolOf = ({ name, detail, kind, at, node, children }: OutlineHeading): DocumentSymbol => ({
    // Editors refuse an empty name.
    name: name.trim() || '""',
    detail,
    kind,
    range: rangeAround([at, ...spansIn(node)]),
    selectionRange: rangeAround([at]),
    children: children.map(symbolOf),
  });
  const { document } = mended;
  return (language.of === 'scenario' ? scenarioHeadings(document) : playHeadings(document, language.items)).map(
    symbolOf,
  );
}

/** A table of TOML has only its header for a span. */
function spansIn(node: Node): Span[] {
  if (node.kind === 'scalar') return [node.span];
  const inner =
    node.kind === 'list'
      ? node.items.flatMap(spansIn)
      : entriesOf(node).flatMap((entry) => [entry.keySpan, ...spansIn(entry.node)]);
  return [node.span, ...inner];
}

/** For an editor that takes no tree. */
export const flattened = (symbols: DocumentSymbol[], uri: string, containerName?: string): SymbolInformation[] =>
  symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, containerName, location: { uri, range } },
    ...flattened(children, uri, name),
  ]);
