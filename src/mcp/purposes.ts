// What each kind of tool does, and what a client is told of it.

import type { ToolAnnotations } from '@modelcontextprotocol/sdk/types.js';
import type { Program } from '../program/index.ts';
import { hasPreflight } from '../program/preflight.ts';
import type { RunOptions } from '../runtime/options.ts';
import type { Served } from './served.ts';

export interface Purpose {
  /** `tool` is the name of the entry point's own tool. */
  name(tool: string): string;
  description(tool: string): string;
  /** Over the operator's. */
  options: Partial<RunOptions>;
  annotations: ToolAnnotations;
  isOffered(served: Served, entry: string | undefined): boolean;
}

const READ_ONLY = { readOnlyHint: true };

/** An operator who starts the server with `--dry-run` means that nothing connects. */
const mayConnect = ({ options }: Served): boolean => !options.dryRun;
const hasHistory = (served: Served): boolean => mayConnect(served) && served.program.history !== undefined;
const hasHostsToLookAt = (program: Program, entry: string | undefined): boolean =>
  !program.playbook && hasPreflight({ ...program, entries: program.entries.filter(({ name }) => name === entry) });

/** One tool of each for every entry point. */
export const ENTRY_PURPOSES: Purpose[] = [
  {
    name: (tool) => `check_${tool}`,
    description: (tool) =>
      `Show what ${tool} would change on each host, with diffs, and change nothing. To apply it, call ${tool} with the same arguments.`,
    options: { check: true, diff: true, onlyLooks: true },
    annotations: READ_ONLY,
    isOffered: mayConnect,
  },
  {
    name: (tool) => `preflight_${tool}`,
    description: (tool) =>
      `Find out whether the hosts are ready for ${tool}: login, sudo, programs, free room and requirements. It runs no step.`,
    options: { preflight: true, check: false },
    annotations: READ_ONLY,
    isOffered: (served, entry) => mayConnect(served) && hasHostsToLookAt(served.program, entry),
  },
];

/** All entry points share one history. */
export const HISTORY_PURPOSES: Purpose[] = [
  {
    name: () => 'history',
    description: () => 'List the runs that each host has recorded, newest first, with their changes.',
    options: { visit: 'history', check: false, onlyLooks: true },
    annotations: READ_ONLY,
    isOffered: hasHistory,
  },
  {
    name: () => 'check_undo',
    description: () => 'List what undoing the newest recorded run would reverse on each host, and change nothing.',
    options: { visit: 'undo', check: true, onlyLooks: true },
    annotations: READ_ONLY,
    isOffered: hasHistory,
  },
  {
    name: () => 'undo',
    description: () =>
      'Reverse the newest recorded run that still stands, whoever made it. Each further call reverses the run before that.',
    options: { visit: 'undo' },
    annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: false },
    isOffered: (served) => hasHistory(served) && !served.options.check,
  },
];
