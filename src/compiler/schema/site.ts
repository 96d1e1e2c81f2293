import { type Static, Type } from '@sinclair/typebox';
import { input } from './input.ts';
import { table, tableOf, text } from './parts.ts';

const siteGroup = table({
  description: text('What its hosts are for.'),
  min: Type.Integer({ description: 'The fewest hosts that it may have; 1 by default.' }),
  max: Type.Integer({ description: 'The most hosts that it may have.' }),
  variables: tableOf(input, 'What the inventory says of each host, written as inputs are.'),
});

export const site = tableOf(siteGroup, 'The groups that the hosts must come in, when -i gives them.');

export type SiteGroupDocument = Static<typeof siteGroup>;
