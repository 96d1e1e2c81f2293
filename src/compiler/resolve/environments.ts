import { makeTable, tableAt, takeField } from '../../files/documents/build.ts';
import { copyOf } from '../../files/documents/merge.ts';
import { type ScalarNode, scalarsIn, type TableNode } from '../../files/documents/node.ts';
import { canonicalName } from '../../program/name.ts';
import { unknownEnvironment } from '../diagnostics/catalogue/inheritance.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { type Lineage, lineageOf, type ScenarioLayer } from './lineage.ts';
import { mergeLayers } from './merge.ts';

/** The layers of the chosen environment. The others are checked too, so that their faults do not wait to be chosen. */
export async function environmentLayers(
  document: TableNode,
  chosen: string | undefined,
  isWhole: boolean,
  diagnostics: Diagnostics,
): Promise<Lineage> {
  const table = tableAt(document, 'environments') ?? makeTable(document.span);
  const names = [...table.keys.keys()];
  const all = new Map<string, ScenarioLayer>(
    [...table.keys].map(([name, at]) => [canonicalName(name), { name, table: tableAt(table, name) ?? makeTable(at) }]),
  );
  const find = ({ text, span }: Pick<ScalarNode, 'text' | 'span'>): ScenarioLayer | undefined => {
    const layer = all.get(canonicalName(text));
    if (!layer && isWhole) diagnostics.report(unknownEnvironment(text, names), span);
    return layer;
  };
  const start =
    chosen === undefined ? undefined : find({ text: chosen, span: document.keys.get('environments') ?? document.span });
  const lineage = start && (await lineageOf(start, 'extends', find, diagnostics));
  const seen = new Set(lineage?.layers);
  for (const layer of all.values()) {
    if (seen.has(layer.table) || scalarsIn(layer.table.fields.extends).length === 0) continue;
    for (const visited of (await lineageOf(layer, 'extends', find, diagnostics)).layers) seen.add(visited);
  }
  return lineage ?? { layers: [], incomplete: chosen !== undefined };
}

export function applyEnvironment(document: TableNode, environment: TableNode): TableNode {
  const inherited = copyOf(document);
  if (environment.keys.has('hosts') || environment.keys.has('inventory')) {
    takeField(inherited, 'hosts');
    takeField(inherited, 'inventory');
    // The default host is an inherited host too: a step without `hosts` must not reach it either.
    if (!environment.keys.has('server')) takeField(inherited, 'server');
  }
  return mergeLayers(inherited, environment);
}
