import { resolve } from 'node:path';
import { makeList, makeTable, setField, takeField } from '../files/documents/build.ts';
import type { TableNode } from '../files/documents/node.ts';
import { type Compilation, type CompileOptions, compileLoaded } from './compile.ts';
import { Diagnostics } from './diagnostics/diagnostics.ts';
import { Namespaces } from './namespaces.ts';
import { refusePlaybook } from './playbook/recognise.ts';
import { addInventories } from './resolve/inventory.ts';
import { type LoadedScenario, loadScenario } from './resolve/load.ts';
import type { ScenarioNode } from './schema/nodes.ts';

/** Those that say where the hosts are, how to log in, and what is secret. */
const HOST_KEYS = ['server', 'hosts', 'site', 'credentials', 'variables', 'env', 'env_files', 'secret_env'];

/** A program with no steps and the hosts of a scenario, which need not have steps itself, or of the inventories alone. */
export async function compileHosts(file: string | undefined, options: CompileOptions): Promise<Compilation> {
  const { cwd = process.cwd(), env, from, inventories, vault, runInputs = [] } = options;
  const diagnostics = new Diagnostics();
  if (file !== undefined)
    refusePlaybook(resolve(cwd, file), from, 'which has no hosts of its own', 'give only -i FILE');
  const loaded = await (file === undefined
    ? fromInventories({ ...options, cwd }, diagnostics)
    : loadScenario(file, { cwd, env, from, inventories, vault }, diagnostics));
  if (!loaded) return { folder: cwd, diagnostics, runInputs };
  const document = loaded.document as unknown as TableNode;
  for (const key of [...document.keys.keys()]) if (!HOST_KEYS.includes(key)) takeField(document, key);
  setField(document, 'steps', makeList([], document.span));
  return compileLoaded(loaded, options, diagnostics);
}

async function fromInventories(
  { cwd, inventories: given = [], vault }: CompileOptions & { cwd: string },
  diagnostics: Diagnostics,
): Promise<LoadedScenario> {
  const document = makeTable({ file: given[0] ?? '', line: 1, column: 1, length: 0 });
  const inventory = await addInventories(document, { folder: cwd, cwd, given, vault }, diagnostics);
  return {
    document: document as unknown as ScenarioNode,
    folder: cwd,
    name: 'hosts',
    incomplete: !inventory.isWhole,
    environments: [],
    inventory,
    namespaces: new Namespaces(),
  };
}
