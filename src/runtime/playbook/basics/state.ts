// What the parts of a playbook's run share.

import type { JinjaValue } from '../../../jinja/values/value.ts';
import type { OutlineNode } from '../../../playbook/outline.ts';
import type { NamingPlace } from '../../../playbook/search.ts';
import type { PlayVariableScope, PlayVariables } from '../../../playbook/variables/index.ts';
import type { Playbook, PlayEntry } from '../../../program/playbook.ts';
import type { Frame, Run } from '../../engine/frame.ts';
import type { StepFault } from '../../engine/outcome.ts';
import type { TaskCounts } from '../../events.ts';
import type { Turnstile } from '../../hosts/connect/turnstile.ts';
import type { Journal } from '../../journal/journal.ts';
import type { HostConnections } from './connections.ts';
import type { EarlierTasks } from './earlier-tasks.ts';
import type { PlaybookFolder } from './folder.ts';
import type { PlaybookOptions } from './options.ts';
import type { OwedHandlers } from './owed.ts';

export interface PlaybookRun {
  run: Run;
  playbook: Playbook;
  folder: PlaybookFolder;
  options: PlaybookOptions;
  variables: PlayVariables;
  /** Those that a play has selected so far. */
  hosts: Map<string, PlayHost>;
  connections: HostConnections;
  /** A check writes none. */
  journal: Journal | undefined;
  /** Set by `--resume`. */
  earlier?: EarlierTasks;
  owed: OwedHandlers;
  forks: Turnstile;
  /** How often the views have been given each key. */
  keyCounts: Map<string, number>;
  /** No further batch or play begins. */
  isStopped: boolean;
}

export interface PlayHost {
  readonly name: string;
  readonly counts: TaskCounts;
  /** While it has one, it runs only `rescue` and `always`. */
  failure?: HostFailure;
  /** A `meta` task has ended this play for it. */
  hasEnded?: boolean;
  /** A play was stopped before this host came to its end. */
  isUnfinished?: boolean;
  /** How many of its tasks an earlier run has answered for. */
  replayCount: number;
}

export interface HostFailure {
  /** None where another host's failure has ended the task for all. */
  faults: StepFault[];
  /** No `rescue` or `always` runs after it. */
  isFinal?: boolean;
  isUnreachable?: boolean;
  /** It has only been stopped, because other hosts have failed. */
  isOfOthers?: boolean;
  /** `clear_host_errors` has forgiven it, which counts once the play has ended. */
  isCleared?: boolean;
  /** For a `rescue`. */
  about?: { task: JinjaValue; result: JinjaValue; isSecret: boolean };
}

/** A play, for the hosts that `serial` lets run together. */
export interface PlayBatch {
  whole: PlaybookRun;
  number: number;
  hosts: PlayHost[];
  /** What `ansible_play_hosts` and its like read. */
  names: { all: string[]; active: string[]; batch: string[] };
  /** Each host goes on without waiting for the others. */
  isFree: boolean;
  forcesHandlers: boolean;
  /** `max_fail_percentage` */
  mostFailures: number | undefined;
  /** In the order in which they run. */
  handlers: PlayHandler[];
  /** By a role's identity, the hosts on which it has run. */
  finishedRoles: Map<string, Set<PlayHost>>;
  /** For each task with `throttle`, where hosts go on by themselves. */
  throttles: Map<TaskNode['part'], Turnstile>;
  /** A failure has ended it for all, or `meta` has ended the whole play. */
  ending?: 'failure' | 'meta';
}

export interface PlayHandler {
  node: TaskNode;
  /** Where it is defined. */
  place: TaskPlace;
  /** The play's own handlers share this, as do those of one use of a role. */
  group: string;
  /** `repeated` where only tasks of an earlier run have notified it, whose journal may then answer for it. */
  notified: Map<PlayHost, 'now' | 'repeated'>;
}

export type TaskNode = Extract<OutlineNode, { is: 'task' }>;

/** Where in a play a task stands. Never changed: a block, a role or an include makes a new one for what it holds. */
export interface TaskPlace {
  readonly batch: PlayBatch;
  readonly scope: PlayVariableScope;
  /** The keywords that it inherits, outermost first. */
  readonly around: PlayEntry[][];
  readonly naming: NamingPlace;
  readonly role?: { name: string; workedOn: Set<PlayHost> };
  readonly frame: Frame;
  /** The items of the includes around it, such as `[2][0]`. */
  readonly items: string;
  /** How many includes are around it. */
  readonly depth: number;
  /** A failure here goes to a `rescue`. */
  readonly isRescued?: boolean;
  readonly isInHandler?: boolean;
  /** It is run whatever an earlier run's journal says. */
  readonly isFresh?: boolean;
}

/** Runs these nodes in order, on those of the hosts that are still at work. */
export type NodeWalker = (nodes: OutlineNode[], hosts: PlayHost[], place: TaskPlace) => Promise<void>;

export const atWork = (hosts: PlayHost[], { batch }: TaskPlace): PlayHost[] =>
  batch.whole.run.signal.aborted ? [] : hosts.filter(({ failure, hasEnded }) => !failure && !hasEnded);

export function hostNamed({ hosts }: PlaybookRun, name: string): PlayHost {
  const counts = { ok: 0, changed: 0, unreachable: 0, failed: 0, skipped: 0, rescued: 0, ignored: 0 };
  const host = hosts.get(name) ?? { name, counts, replayCount: 0 };
  hosts.set(name, host);
  return host;
}
