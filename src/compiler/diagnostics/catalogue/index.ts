import * as reading from '../../../files/documents/messages.ts';
import * as inventory from '../../../inventory/messages.ts';
import * as contract from '../../../inventory/site/messages.ts';
import * as dialects from './dialects.ts';
import * as expressions from './expressions.ts';
import * as flow from './flow.ts';
import * as imports from './imports.ts';
import * as inheritance from './inheritance.ts';
import * as payload from './payload.ts';
import * as playbooks from './playbooks.ts';
import * as remoteModules from './remote-modules.ts';
import * as shape from './shape.ts';
import * as shell from './shell.ts';
import * as shellTarget from './shell-target.ts';
import * as site from './site.ts';
import * as steps from './steps.ts';
import * as templates from './templates.ts';

const AREAS: Record<string, { code: string; summary: string }>[] = [
  // One line an area.
  expressions,
  reading,
  shape,
  inheritance,
  imports,
  inventory,
  site,
  contract,
  shell,
  dialects,
  remoteModules,
  steps,
  templates,
  flow,
  payload,
  shellTarget,
  playbooks,
];

/** Every message's code and summary, in order of number. */
export const catalogue: { code: string; summary: string }[] = AREAS.flatMap((area) => Object.values(area))
  .map(({ code, summary }) => ({ code, summary }))
  .sort((a, b) => a.code.slice(1).localeCompare(b.code.slice(1)));
