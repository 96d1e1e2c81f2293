import { join, relative } from 'node:path';
import { Diagnostics } from '../compiler/diagnostics/diagnostics.ts';
import { findScenario } from '../compiler/find-scenario.ts';
import { refusePlaybook } from '../compiler/playbook/recognise.ts';
import { loadScenario } from '../compiler/resolve/load.ts';
import { renderResolved, renderResolvedJson } from '../compiler/resolve/show/origins.ts';
import type { TableNode } from '../files/documents/node.ts';
import { INVENTORY_FLAG, VAULT_FLAG } from '../usage/flags.ts';
import { UsageError } from '../values/errors.ts';
import { showDiagnostics } from './show-diagnostics.ts';
import { write } from './terminal.ts';
import {
  COMPOSITION_FLAGS,
  ENV_FLAG,
  FORMAT_FLAG,
  FROM_FLAG,
  readCommandLine,
  readingOptions,
  type Usage,
} from './usage.ts';

export const usage: Usage = {
  synopsis: 'resolve [FILE] [OPTIONS]',
  summary: 'Show a scenario merged with its parents, environment and inventories, and where each value came from.',
  flags: [INVENTORY_FLAG, VAULT_FLAG, ENV_FLAG, FROM_FLAG, ...COMPOSITION_FLAGS, FORMAT_FLAG],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, flags } = parsed;
  const [cwd, diagnostics] = [process.cwd(), new Diagnostics()];
  const file = findScenario(words[0]);
  refusePlaybook(file, flags.from?.at(-1), 'whose values are known only in a run', '`scc list` shows its tasks');
  const loaded = await loadScenario(file, { cwd, ...readingOptions(flags) }, diagnostics);
  await showDiagnostics(diagnostics.list());
  if (flags.inventory && loaded?.document.keys.has('site'))
    throw new UsageError("a site's hosts are no part of the scenario", 'scc interpret -i FILE --list-hosts shows them');
  if (!loaded || diagnostics.hasErrors) return 2;
  const render = flags.format?.at(-1) === 'json' ? renderResolvedJson : renderResolved;
  const showFile = (name: string): string => relative(cwd, join(loaded.folder, name));
  await write('stdout', render(loaded.document as unknown as TableNode, showFile));
  return 0;
}
