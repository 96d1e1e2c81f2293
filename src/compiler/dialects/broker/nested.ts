import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { entriesOf, type Node } from '../../../files/documents/node.ts';
import { expandHome } from '../../../files/home.ts';
import type { DialectContext } from '../dialect.ts';
import type { BrokerTranslation } from './scenario.ts';
import { isTemplate } from './templates.ts';

/** Reads every file that `run_scenarios` names by a plain path, at any depth. */
export async function readNested(document: Node, context: DialectContext): Promise<BrokerTranslation['documents']> {
  const documents: BrokerTranslation['documents'] = new Map();
  const files = new Map<string, Node | undefined>([[context.path, document]]);
  for (const [from, node] of files) {
    for (const written of node ? pathsIn(node) : []) {
      if (written.kind !== 'scalar' || isTemplate(written)) continue;
      const path = locate(written.text, from);
      if (!files.has(path)) files.set(path, await context.parse(path, written));
      const found = files.get(path);
      if (found) documents.set(written, { path, node: found });
    }
  }
  return documents;
}

function locate(written: string, from: string): string {
  const path = expandHome(written);
  const beside = resolve(dirname(from), path);
  const scenarios = resolve(process.env.BROKER_DIRECTORY ?? resolve(homedir(), '.broker'), 'scenarios');
  return (
    [beside, resolve(path), ...['', '.yaml', '.yml'].map((end) => resolve(scenarios, path + end))].find(existsSync) ??
    beside
  );
}

function pathsIn(node: Node): Node[] {
  if (node.kind !== 'table') return node.kind === 'list' ? node.items.flatMap(pathsIn) : [];
  const { action, arguments: given } = node.fields;
  const paths =
    action?.kind === 'scalar' && action.text === 'run_scenarios' && given?.kind === 'table'
      ? given.fields.paths
      : undefined;
  const others = entriesOf(node).flatMap((entry) =>
    ['steps', 'on_error'].includes(entry.key) ? pathsIn(entry.node) : [],
  );
  return [...(paths?.kind === 'list' ? paths.items : paths ? [paths] : []), ...others];
}
