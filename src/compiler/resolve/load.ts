import { realpathSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { tableAt, takeField } from '../../files/documents/build.ts';
import { DocumentFiles } from '../../files/documents/files.ts';
import type { ScalarNode } from '../../files/documents/node.ts';
import type { Inventory } from '../../inventory/types.ts';
import type { CommandLineStyle, Span } from '../../program/index.ts';
import type { Vault } from '../../vault/vault.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { type DialectChoice, toNative } from '../dialects/to-native.ts';
import { Namespaces } from '../namespaces.ts';
import type { ScenarioNode } from '../schema/nodes.ts';
import { checkShape } from '../schema/shape.ts';
import { applyEnvironment, environmentLayers } from './environments.ts';
import { addImports } from './imports.ts';
import { lineageOf, type ScenarioLayer } from './lineage.ts';
import { mergeLayers } from './merge.ts';
import { refuseDuplicateNames } from './names.ts';

interface ReadingOptions extends DialectChoice {
  cwd: string;
  env?: string;
  inventories?: string[];
  vault?: Vault;
}

export interface LoadedScenario {
  /** One document in the native shape, with no `parent`, `environments` or `inventory` left. It holds what it imports. */
  document: ScenarioNode;
  /** Absolute. Every `Span.file` is relative to it. */
  folder: string;
  /** The file's stem. */
  name: string;
  /** A parent, environment, import or inventory could not be had, so a name that seems unknown may be declared there. */
  incomplete: boolean;
  commandLine?: CommandLineStyle;
  /** Those that `--env` can choose. */
  environments: string[];
  inventory?: Inventory;
  namespaces: Namespaces;
  /** It, or a parent, has `[execute]`. */
  isOlderScenarioRs?: boolean;
}

/** Reads a scenario with all that it inherits. Gives nothing if the file itself cannot be parsed. */
export async function loadScenario(
  file: string,
  { cwd, env, inventories = [], vault, ...choice }: ReadingOptions,
  diagnostics: Diagnostics,
): Promise<LoadedScenario | undefined> {
  const path = resolve(cwd, file);
  const folder = dirname(path);
  const files = new DocumentFiles(folder, cwd, diagnostics);
  const load = layerLoader(files, path, choice);
  const own = await load(path);
  if (!own) return undefined;
  const layerNamed = (name: ScalarNode): Promise<ScenarioLayer | undefined> => load(files.pathOf(name), name.span);
  const parents = await lineageOf(own, 'parent', layerNamed, diagnostics);
  const inherited = { ...parents.layers.reduce(mergeLayers), span: own.table.span };
  const offered = [...(tableAt(inherited, 'environments')?.keys.keys() ?? [])];
  const environments = await environmentLayers(inherited, env, !parents.incomplete, diagnostics);
  const document = environments.layers.reduce(applyEnvironment, inherited);
  const namespaces = new Namespaces();
  const hasAllImports =
    !document.keys.has('imports') ||
    (await addImports(document, { layers: parents.layers, load: layerNamed }, namespaces, diagnostics));
  const given = document.keys.has('site') ? [] : inventories;
  const inventory =
    given.length > 0 || document.keys.has('inventory')
      ? await (await import('./inventory.ts')).addInventories(document, { folder, cwd, given, vault }, diagnostics)
      : undefined;
  for (const key of ['parent', 'environments', 'extends', 'inventory']) takeField(document, key);
  return {
    document: document as unknown as ScenarioNode,
    folder,
    name: parse(path).name,
    commandLine: own.commandLine,
    environments: offered,
    namespaces,
    isOlderScenarioRs: parents.files?.some(({ isOlderScenarioRs }) => isOlderScenarioRs),
    incomplete: parents.incomplete || environments.incomplete || !hasAllImports || inventory?.isWhole === false,
    inventory,
  };
}

/** Loads each file once, by whatever path or link it is reached. */
function layerLoader(
  files: DocumentFiles<Diagnostics>,
  main: string,
  choice: DialectChoice,
): (path: string, namedAt?: Span) => Promise<ScenarioLayer | undefined> {
  const loaded = new Map<string, ScenarioLayer | undefined>();
  return async (path, namedAt) => {
    const identity = identityOf(path);
    if (!loaded.has(identity)) loaded.set(identity, await loadLayer(files, path, path === main ? choice : {}, namedAt));
    return loaded.get(identity);
  };
}

function identityOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

async function loadLayer(
  files: DocumentFiles<Diagnostics>,
  path: string,
  choice: DialectChoice,
  namedAt?: Span,
): Promise<ScenarioLayer | undefined> {
  const diagnostics = files.log;
  const parsed = await files.parse(path, namedAt);
  const translated = parsed && (await toNative(parsed, path, files, choice));
  const isOlderScenarioRs = tableAt(translated?.node, 'execute') !== undefined;
  const table = translated && checkShape(translated.node, diagnostics);
  if (!table) return undefined;
  refuseDuplicateNames(table, diagnostics);
  return {
    name: files.shown(path),
    table,
    commandLine: translated.dialect?.commandLine,
    dialect: translated.dialect?.name,
    isOlderScenarioRs,
  };
}
