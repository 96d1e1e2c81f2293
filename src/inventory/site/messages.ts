import { defineMessage } from '../../values/message.ts';

/** A shell bundle words its faults alike, in templates/sh/inventory. */
export const brokenContract = defineMessage(
  'E143',
  'An inventory does not meet the `site`',
  (message: string, help: string | undefined) => ({ message, help }),
);

export const beyondContract = defineMessage(
  'W144',
  'Part of an inventory is not in the `site`, and is left out',
  (message: string, help: string) => ({ message, help }),
);
