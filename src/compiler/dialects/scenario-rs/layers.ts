import { makeTable, setField, tableAt, takeField } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type TableNode } from '../../../files/documents/node.ts';
import { differs, wrongKind } from '../../diagnostics/catalogue/dialects.ts';
import { inheritanceCycle } from '../../diagnostics/catalogue/inheritance.ts';
import { rewriteOlderSpellings } from '../../schema/older.ts';
import { rewriteOldestSpellings } from '../../schema/oldest.ts';
import type { DialectContext } from '../dialect.ts';

/** The tables whose entries a child replaces one by one. It replaces anything else whole. */
const MERGED = ['credentials', 'server', 'sequences', 'variables', 'variables.required', 'variables.defined', 'tasks'];

/** The file laid over all its parents, in today's spellings. Nothing if one cannot be read. */
export async function withParents(document: TableNode, context: DialectContext): Promise<TableNode | undefined> {
  const { diagnostics, files } = context;
  const layers: TableNode[] = [];
  const paths = [context.path];
  for (let layer: Node | undefined = document; layer; ) {
    if (layer.kind !== 'table') {
      diagnostics.report(wrongKind('the file', 'a table'), layer.span);
      break;
    }
    rewriteOldestSpellings(layer);
    rewriteOlderSpellings(layer, diagnostics);
    layers.unshift(layer);
    const parent = takeField(layer, 'parent');
    if (parent?.kind !== 'scalar') {
      if (parent) diagnostics.report(wrongKind('`parent`', 'one path'), parent.span);
      break;
    }
    const path = files.pathOf(parent);
    const isCycle = paths.includes(path);
    paths.push(path);
    const cycle = paths.slice(paths.indexOf(path)).map((each) => files.shown(each));
    if (isCycle) diagnostics.report(inheritanceCycle('parent', cycle), parent.span);
    layer = isCycle ? undefined : await context.parse(path, parent);
  }
  if (diagnostics.hasErrors) return undefined;
  const merged = { ...layers.reduce((earlier, later) => laidOver(earlier, later, '')), span: document.span };
  if (layers.length > 1) dropInputsThatAreDefined(merged, context);
  return merged;
}

function laidOver(earlier: TableNode, later: TableNode, prefix: string): TableNode {
  const merged = makeTable(later.span);
  for (const { key, keySpan, node } of [...entriesOf(earlier), ...entriesOf(later)]) {
    const before = tableAt(merged, key);
    const isMerged = before && node.kind === 'table' && (MERGED.includes(prefix + key) || prefix === 'tasks.');
    setField(merged, key, isMerged ? laidOver(before, node, `${prefix}${key}.`) : node, keySpan);
  }
  return merged;
}

/** A name that any file of the chain defines is no input, even if a child of that file asks for it. */
function dropInputsThatAreDefined(merged: TableNode, { diagnostics }: DialectContext): void {
  const required = tableAt(merged, 'variables', 'required');
  for (const { key, keySpan } of entriesOf(tableAt(merged, 'variables', 'defined'))) {
    const askedAt = required?.keys.get(key);
    if (!required || !askedAt) continue;
    takeField(required, key);
    if (askedAt.file !== merged.span.file) continue;
    const message = differs(`\`${key}\` is also defined, so it is no input`, 'remove one of the two');
    diagnostics.report(message, askedAt, [{ message: 'it is defined here', at: keySpan }]);
  }
}
