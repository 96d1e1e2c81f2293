import type { SymbolKind } from 'vscode-languageserver';
import type { Node } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';

/** One line of an outline. It shows names and no values, which may be secret. */
export interface OutlineHeading {
  name: string;
  detail?: string;
  kind: SymbolKind;
  /** Where its name is. */
  at: Span;
  node: Node;
  children: OutlineHeading[];
}
