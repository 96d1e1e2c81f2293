import type { PlayModule } from '../definition.ts';
import { addHost } from './add-host.ts';
import { assert } from './assert.ts';
import { debug } from './debug.ts';
import { fail } from './fail.ts';
import { groupBy } from './group-by.ts';
import { includeVars } from './include-vars.ts';
import { setFact } from './set-fact.ts';
import { setup } from './setup.ts';

export const VARIABLE_MODULES: Record<string, PlayModule> = {
  add_host: addHost,
  assert,
  debug,
  fail,
  gather_facts: setup,
  group_by: groupBy,
  include_vars: includeVars,
  set_fact: setFact,
  setup,
};
