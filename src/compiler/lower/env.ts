import { entriesOf, itemsOf, type ScalarNode } from '../../files/documents/node.ts';
import type { Binding, EnvFile, Span } from '../../program/index.ts';
import { isSecretEnv } from '../../values/secrets/names.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import type { ScenarioNode } from '../schema/nodes.ts';
import { flagOf, lowerTextTable, type TableOf } from './bindings.ts';
import type { Place } from './context.ts';
import { lowerLocalPath } from './paths.ts';
import { refuseDollarNames } from './templates/dollars.ts';

export function lowerEnv(table: TableOf<ScalarNode> | undefined, place: Place): Binding[] {
  for (const [name, at] of table?.keys ?? []) checkEnvName(name, at, place);
  const { secretEnv, diagnostics } = place.lowering;
  for (const { key, node } of entriesOf(table)) {
    refuseDollarNames(node, place);
    if (!node.text.includes('{') && isSecretEnv(key, node.text, secretEnv)) diagnostics.hide(node.text);
  }
  return lowerTextTable(table, place);
}

export function checkEnvName(name: string, at: Span, { lowering }: Place): void {
  if (!/^[A-Za-z_]\w*$/.test(name))
    lowering.report(messages.badName('an environment variable', name, 'letters, digits and _'), at);
}

export const lowerEnvFiles = (node: ScenarioNode['fields']['env_files'], place: Place): EnvFile[] =>
  itemsOf(node).flatMap((item) => {
    if (item.kind === 'scalar') return [{ file: lowerLocalPath(item, place) }];
    const { path, optional } = item.fields;
    return path ? [{ file: lowerLocalPath(path, place), optional: flagOf(optional) }] : [];
  });
