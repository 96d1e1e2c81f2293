// `imports`: reads each imported file once, and gives it a namespace.

import { tableAt } from '../../files/documents/build.ts';
import { entriesOf, type ScalarNode, type TableNode } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { inDependencyOrder } from '../dependency-order.ts';
import * as messages from '../diagnostics/catalogue/imports.ts';
import { duplicateName } from '../diagnostics/catalogue/inheritance.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { FileNamespace, Namespaces } from '../namespaces.ts';
import type { ScenarioLayer } from './lineage.ts';
import { mergeImported } from './merge-imported.ts';

/** `__` is what joins it to a variable's name. */
const IMPORT_NAME = /^[A-Za-z][A-Za-z\d]*(?:[-_][A-Za-z\d]+)*$/;

const IMPORTED_KEYS = ['version', 'name', 'description', 'imports', 'variables', 'tasks', 'sequences', 'embed'];

/** Without these, the file's steps would do something else than they do in that file. */
const REFUSED_KEYS = new Map([
  ['parent', 'import that file instead'],
  ['env', 'put it on the sequences or tasks that need it'],
  ['env_files', 'move it to the scenario, or load the file with an `environ` step'],
  ['secret_env', 'move it to the scenario'],
]);

interface ImportedFile {
  layer: ScenarioLayer;
  namespace: FileNamespace;
  /** The files that it imports, and where it names each. */
  named: Map<ImportedFile, Span>;
}

export interface ImportSources {
  /** The scenario's own file and its parents. */
  layers: TableNode[];
  /** Gives the same object each time that it is asked for the same file. */
  load(name: ScalarNode): Promise<ScenarioLayer | undefined>;
}

/** Adds to the document all that it imports. False if some of that could not be had, which has been reported. */
export async function addImports(
  document: TableNode,
  { layers, load }: ImportSources,
  namespaces: Namespaces,
  diagnostics: Diagnostics,
): Promise<boolean> {
  const files = new Map<ScenarioLayer, ImportedFile>();
  let isWhole = true;
  const layerNamed = async (key: string, keySpan: Span, node: ScalarNode): Promise<ScenarioLayer | undefined> => {
    if (!IMPORT_NAME.test(key)) return void diagnostics.report(messages.badImportName(key), keySpan);
    const layer = await load(node);
    if (layer?.dialect) return void diagnostics.report(messages.foreignImport(layer.name, layer.dialect), node.span);
    if (layer && layers.includes(layer.table))
      return void diagnostics.report(messages.importOfScenario(layer.name), node.span);
    return layer;
  };
  const readImports = async (table: TableNode, { namespace, named }: Omit<ImportedFile, 'layer'>): Promise<void> => {
    const imports = tableAt(table, 'imports');
    if (table.keys.has('imports') && (!imports || imports.damaged)) isWhole = false;
    for (const { key, keySpan, node } of entriesOf(imports)) {
      const layer = await layerNamed(key, keySpan, node as ScalarNode);
      if (!layer || layer.table.keys.has('parent')) isWhole = false;
      if (!layer) continue;
      if (namespace.imports.has(canonicalName(key))) diagnostics.report(duplicateName('import', key, ''), keySpan);
      const file = files.get(layer) ?? newFile(layer, [...namespace.path, key]);
      files.set(layer, file);
      namespace.imports.set(canonicalName(key), file.namespace);
      named.set(file, node.span);
    }
  };

  await readImports(document, { namespace: namespaces.scenario, named: new Map() });
  // This also visits the files that it adds, so a file is known by the shortest way to it.
  for (const file of files.values()) {
    namespaces.imported.set(file.layer.table.span.file, file.namespace);
    checkKeys(file.layer.table, diagnostics);
    await readImports(file.layer.table, file);
  }
  reportCycles([...files.values()], diagnostics);
  mergeImported(
    document,
    [...files.keys()].map(({ table }) => table),
    namespaces,
    diagnostics,
  );
  return isWhole;
}

const newFile = (layer: ScenarioLayer, path: string[]): ImportedFile => ({
  layer,
  namespace: { path, imports: new Map() },
  named: new Map(),
});

function checkKeys({ keys }: TableNode, diagnostics: Diagnostics): void {
  for (const [key, at] of keys) {
    const help = REFUSED_KEYS.get(key);
    if (help) diagnostics.report(messages.keyRefusedInImport(key, help), at);
    else if (!IMPORTED_KEYS.includes(key)) diagnostics.report(messages.keyNotImported(key), at);
  }
}

function reportCycles(files: ImportedFile[], diagnostics: Diagnostics): void {
  inDependencyOrder(
    files,
    ({ named }) => [...named.keys()],
    (members) => {
      const [first] = members;
      const chain = [...members, first].map(({ layer }) => layer.name);
      diagnostics.report(messages.importCycle(chain), members.at(-1)?.named.get(first) ?? first.layer.table.span);
    },
  );
}
