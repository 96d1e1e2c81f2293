import { toPlain } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, type TableEntry } from '../../../files/documents/node.ts';
import { own } from '../../../values/operators.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, type DraftTable, template } from '../kit/native.ts';
import { literalText } from '../kit/template.ts';
import type { BrokerTranslation } from './scenario.ts';

const CREDENTIALS: Record<string, string> = {
  HOST_USERNAME: 'username',
  HOST_PASSWORD: 'password',
  HOST_SSH_KEY_FILENAME: 'private_key',
};

interface BrokerConfig {
  inventoryPath?: ScalarNode;
  /** `settings`, as the variables through which the `broker` program takes them. */
  env: Map<string, Draft>;
  credentials: DraftTable;
}

export function readConfig(node: Node | undefined, { diagnostics }: BrokerTranslation): BrokerConfig {
  const config: BrokerConfig = { env: new Map(), credentials: { username: 'root' } };
  if (!node) return config;
  const fields = new Fields(node, '`config`', ['inventory_path', 'log_path', 'settings'], diagnostics);
  const log = fields.get('log_path');
  if (log) diagnostics.report(differs('`log_path` has no effect', 'run with --log-file FILE'), log.span);
  const add = ({ key, node }: TableEntry<Node>, path: string[]): void => {
    const name = key.toUpperCase().replace(/\W/g, '_');
    const credential = own(CREDENTIALS, name);
    if (node.kind === 'table') for (const entry of entriesOf(node)) add(entry, [...path, name]);
    else if (credential && node.kind === 'scalar') config.credentials[credential] = literalText(node);
    else
      config.env.set(
        `BROKER_${[...path, name].join('__')}`,
        node.kind === 'scalar' ? literalText(node) : template(JSON.stringify(toPlain(node))),
      );
  };
  for (const entry of fields.entries('settings')) add(entry, []);
  return { ...config, inventoryPath: fields.scalar('inventory_path') };
}
