import { makeList, makeTable, setField, tableAt } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type TableNode } from '../../../files/documents/node.ts';
import { pathGlob } from '../../../files/path-glob.ts';
import { malformed, wrongKind } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { DialectContext } from '../dialect.ts';
import { nativeTable } from '../kit/native.ts';
import { namedIn } from './entries.ts';

/** The sections that are merged by name, each with what it holds. */
const NAMED = new Map([
  ['variables', 'variable'],
  ['artifacts', 'artifact'],
  ['backends', 'backend'],
  ['operators', 'operator'],
]);

/** The first file, with the others of `-f` merged into it. Nothing if one of them cannot be read. */
export async function compose(
  first: TableNode,
  { composition, files, diagnostics }: DialectContext,
): Promise<TableNode | undefined> {
  let whole = first;
  for (const path of composition?.files ?? []) {
    const next = await files.parse(path);
    if (next && next.kind !== 'table') diagnostics.report(wrongKind('the file', 'a table'), next.span);
    if (next?.kind !== 'table') return undefined;
    whole = mergeTables(whole, next, diagnostics);
  }
  return whole;
}

function mergeTables(earlier: TableNode, later: TableNode, diagnostics: Diagnostics): TableNode {
  const merged = makeTable(earlier.span);
  for (const { key, keySpan, node } of [...entriesOf(earlier), ...entriesOf(later)]) {
    if (node.kind === 'scalar' && node.value === null) continue;
    const before = merged.fields[key];
    setField(merged, key, before ? mergeValues(key, before, node, diagnostics) : node, keySpan);
  }
  return merged;
}

function mergeValues(key: string, earlier: Node, later: Node, diagnostics: Diagnostics): Node {
  const what = NAMED.get(key);
  if (what) {
    const merged = makeTable(earlier.span);
    for (const entry of [earlier, later].flatMap((section) => namedIn(section, what, diagnostics)))
      setField(merged, entry.key, entry.node, entry.keySpan);
    return merged;
  }
  if (key === 'tasks') {
    const tasks = [earlier, later].flatMap((section) => namedIn(section, 'task', diagnostics));
    return makeList(
      tasks.map((task) => withName(task.node, task.key)),
      earlier.span,
    );
  }
  if (key === 'workflow' && earlier.kind === 'table' && later.kind === 'table')
    return mergeTables(earlier, later, diagnostics);
  const mustAgree = key === 'version' || key === 'name';
  if (mustAgree && earlier.kind === 'scalar' && later.kind === 'scalar' && earlier.text !== later.text)
    diagnostics.report(
      malformed(`an earlier file has \`${key}: ${earlier.text}\``, 'write the same here, or leave it out'),
      later.span,
    );
  return later;
}

function withName(task: Node, name: string): Node {
  const table = tableAt(task);
  if (table?.keys.has('name')) return task;
  const named = nativeTable({ name }, task.span);
  for (const { key, keySpan, node } of entriesOf(table)) setField(named, key, node, keySpan);
  return named;
}

/** Whether a name fits one of the globs of `--missable-tasks`. */
export const fitsAny = (globs: string[], name: string): boolean => globs.some((glob) => pathGlob(glob).test(name));
