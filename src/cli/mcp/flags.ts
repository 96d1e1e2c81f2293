import { type Flag, INVENTORY_FLAG, RUN_FLAGS, VAULT_FLAG } from '../../usage/flags.ts';
import { PLAYBOOK_FLAGS } from '../../usage/playbook-flags.ts';
import { ENV_FLAG, FROM_FLAG } from '../usage.ts';

const among = (flags: Flag[], names: string): Flag[] => flags.filter(({ name }) => names.split(' ').includes(name));

const SERVER_FLAGS: Flag[] = [
  { name: 'transport', value: 'KIND', choices: ['stdio', 'http', 'sse'], help: 'How clients connect' },
  { name: 'host', value: 'ADDRESS', help: 'Where to listen; 127.0.0.1 by default' },
  { name: 'port', value: 'PORT', help: 'The port to listen on; a free one by default' },
  {
    name: 'offer-inventory',
    value: 'NAME=FILE',
    yieldsToInput: true,
    help: 'In place of -i: an inventory that each call may choose by this name',
  },
];

export const MCP_FLAGS: Flag[] = [
  ...SERVER_FLAGS,
  INVENTORY_FLAG,
  VAULT_FLAG,
  ENV_FLAG,
  FROM_FLAG,
  ...among(RUN_FLAGS, 'var var-file env-file dry-run check diff no-preflight limit local'),
  ...among(RUN_FLAGS, 'known-hosts accept-new-host-keys'),
];

export const MCP_PLAYBOOK_FLAGS: Flag[] = [
  ...SERVER_FLAGS,
  ...among(PLAYBOOK_FLAGS, 'inventory extra-vars tags skip-tags limit forks force-handlers check diff'),
  ...among(PLAYBOOK_FLAGS, 'user private-key connection become become-user vault-password-file'),
  ...among(PLAYBOOK_FLAGS, 'known-hosts accept-new-host-keys log-level'),
  { name: 'keep-history', help: 'Let hosts keep a record of each run, and offer the tools history and undo' },
  FROM_FLAG,
];
