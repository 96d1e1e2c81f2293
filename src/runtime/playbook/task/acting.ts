// Where a task acts, and as whom.

import { resolve } from 'node:path';
import { str } from '../../../jinja/values/print.ts';
import { lackOfKeyword } from '../../../playbook/keywords.ts';
import type { HostValues } from '../../../playbook/variables/index.ts';
import type { HostDefinition } from '../../../program/index.ts';
import { RunError } from '../../../values/errors.ts';
import type { Frame } from '../../engine/frame.ts';
import type { RunHost } from '../../engine/host.ts';
import { type TaskKeywords, Unsupported } from '../basics/keywords.ts';
import type { TaskPlace } from '../basics/state.ts';

/** How to log in to the task's own host, or to its delegate. */
export function loginOf(keywords: TaskKeywords, values: HostValues, delegate?: string): HostDefinition {
  const written = {
    user: keywords.text('remote_user'),
    port: keywords.number('port'),
    connection: keywords.text('connection'),
  };
  return values.connection(delegate, written);
}

/** On this machine a task starts in its playbook's folder. */
export function frameOn(host: RunHost, { frame, batch, naming }: TaskPlace): Frame {
  const isHere = host.target.transport === 'local';
  return { ...frame, host, cwd: isHere ? resolve(batch.whole.folder.root, naming.playFolder) : undefined };
}

/** The user that the task becomes. Variables count for more than keywords. */
export function sudoUserOf(keywords: TaskKeywords, values: HostValues, delegate?: string): string | undefined {
  const { become = keywords.flag('become'), user, method } = values.become(delegate);
  keywords.refuseLacking(become === true);
  const lack = become && lackOfKeyword('become_method', method ?? null);
  if (lack) throw new Unsupported(lack.message, lack.help);
  return become ? (user ?? keywords.text('become_user') ?? 'root') : undefined;
}

export function environmentOf(keywords: TaskKeywords, isGatheringFacts: boolean): Record<string, string> {
  try {
    const entries = keywords.tables('environment').flatMap((table) => table.entries());
    return Object.fromEntries(entries.map(([name, value]) => [str(name), str(value)]));
  } catch (error) {
    // A play's `environment` may be made from the very facts that are being gathered.
    if (isGatheringFacts && error instanceof RunError && /ansible_(env|facts)/.test(error.message)) return {};
    throw error;
  }
}

/**
 * A module's scripts need `stat`, `cat` and the like, where Ansible's need only Python. Without them a file would seem
 * to be absent. The task's own folders still come first, for programs such as that of `validate`.
 */
export function withSystemTools(env: Record<string, string>): Record<string, string> {
  if (env.PATH === undefined) return env;
  const own = env.PATH.split(':');
  const lacking = ['/usr/bin', '/bin'].filter((folder) => !own.includes(folder));
  return { ...env, PATH: [env.PATH, ...lacking].filter(Boolean).join(':') };
}
