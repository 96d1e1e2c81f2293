import { NO_INVENTORY } from '../../../usage/flags.ts';
import { defineMessage } from '../../../values/message.ts';

export const badContract = defineMessage(
  'E140',
  'A `site` that no inventory could meet, or not safely',
  (message: string, help: string) => ({ message, help }),
);

export const notAGroup = defineMessage(
  'E141',
  'A selector that names no group of the `site`',
  (pattern: string, near: string | undefined, groups: string[]) => ({
    message: `the site has no group \`${pattern}\``,
    help: near
      ? `did you mean \`${near}\`?`
      : `only the inventory knows the hosts' names, so choose by group: ${groups.join(', ')}`,
  }),
);

export const groupLacksVariable = defineMessage(
  'E142',
  'A selected group of the `site` lacks a variable',
  (name: string, host: string) => ({
    message: `${host} has no variable \`${name}\``,
    help: 'declare it for that group or for `all`, give it a default under `variables.defined`, or select fewer groups',
  }),
);

export const viewNeedsInventory = defineMessage('E145', 'A `site` is opened in a view with no inventory', () => ({
  message: NO_INVENTORY.message,
  help: 'choose one in the form, or start scc with -i FILE; --inventory-template prints one to fill in',
}));
