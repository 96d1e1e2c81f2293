import { defineMessage } from '../values/message.ts';

export const badInventory = defineMessage(
  'E130',
  'An inventory cannot be understood',
  (reason: string, help: string) => ({
    message: `this is not a valid inventory: ${reason}`,
    help,
  }),
);

export const unreadInventory = defineMessage(
  'E131',
  'An inventory that is dynamic or encrypted',
  (kind: 'dynamic' | 'encrypted') => ({
    message: `this inventory is ${kind}, and only plain files are read`,
    help: `save its hosts with \`ansible-inventory -i FILE --list --yaml\`${kind === 'dynamic' ? ', or take them from a provider' : ''}`,
  }),
);

export const unopenedVault = defineMessage(
  'E170',
  'A Vault file of variables that cannot be opened',
  ({ message, help }: { message: string; help?: string }) => ({
    message: `this file cannot be read: ${message}`,
    help: help ?? 'make it again with ansible-vault',
  }),
);

export const unusableSetting = defineMessage(
  'E132',
  'An Ansible setting that is needed cannot be honoured',
  (name: string, reason: string, field: string) => ({
    message: `\`${name}\` cannot be honoured: ${reason}`,
    help: `change it, or give \`${field}\` for each such host under the scenario's \`hosts\``,
  }),
);

export const ignoredSetting = defineMessage(
  'W133',
  'An Ansible setting or variable is left out',
  (name: string, reason: string, help: string) => ({ message: `\`${name}\` is left out: ${reason}`, help }),
);

export const keptDigits = defineMessage(
  'W134',
  'An inventory value that Ansible reads in another base',
  (base: number) => ({
    message: `Ansible takes this for a number in base ${base}, and scc keeps it as text`,
    help: 'put it in quotes if the text is meant, as for a mode, and otherwise write the number in decimal',
  }),
);

export const commentInValue = defineMessage(
  'W146',
  "A comment that is part of an inventory's value",
  (name: string) => ({
    message: `the value of ${name} includes the # and what follows it, as in Ansible`,
    help: 'put a comment on a line of its own, or the value in quotes',
  }),
);

export const valueCutShort = defineMessage('W147', "An inventory's value that a # cuts short", (name: string) => ({
  message: `the value of ${name} ends before the #, as in Ansible; put it in quotes if the # is part of it`,
}));

export const secondAddress = defineMessage('W148', 'A host that one inventory gives two addresses', (name: string) => ({
  message: `${name} has another address earlier in this file, and only this one counts; two machines need two names`,
}));
