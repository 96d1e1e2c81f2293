import { USUAL_FORKS } from '../../../playbook/variables/magic.ts';
import { UsageError } from '../../../values/errors.ts';
import { toJson } from '../../../values/json.ts';
import type { RunOptions } from '../../options.ts';

export interface PlaybookOptions {
  /** Each as it would follow `-e`. */
  extraVariables: string[];
  tags: string[];
  skipTags: string[];
  limit: string | undefined;
  forks: number;
  user: string | undefined;
  privateKey: string | undefined;
  connection: string | undefined;
  become: true | undefined;
  becomeUser: string | undefined;
  forcesHandlers: boolean;
}

/** The library and the views give a playbook's variables as inputs, and its tags as `only` and `skip`. */
export function playbookOptionsOf({
  flags = {},
  inputs = [],
  only = [],
  skip = [],
  limit,
}: RunOptions): PlaybookOptions {
  const last = (name: string): string | undefined => flags[name]?.at(-1);
  const tagsIn = (name: string): string[] =>
    flags[name]?.flatMap((list) => list.split(',').map((tag) => tag.trim())) ?? [];
  const forks = Number(last('forks') ?? USUAL_FORKS);
  if (!Number.isInteger(forks) || forks < 1) throw new UsageError('--forks must be a whole number above 0');
  return {
    extraVariables: [...(flags['extra-vars'] ?? []), ...inputs.map(({ name, value }) => toJson({ [name]: value }))],
    tags: [...only, ...tagsIn('tags')],
    skipTags: [...skip, ...tagsIn('skip-tags')],
    // As in Ansible, only the last one counts.
    limit: last('limit') ?? (limit?.length ? limit.join(',') : undefined),
    forks,
    user: last('user'),
    privateKey: last('private-key'),
    connection: last('connection'),
    become: flags.become && true,
    becomeUser: last('become-user'),
    forcesHandlers: 'force-handlers' in flags,
  };
}

/** Its command line has no such flags, but the library and the views may pass them on. */
export function refuseUnfit({
  dryRun,
  preflight,
  from,
  unfinishedHosts,
  entry,
  args,
  envFiles,
  local,
}: RunOptions): void {
  const unfit: [isGiven: unknown, what: string, help: string][] = [
    [dryRun, '--dry-run', 'its tasks depend on the hosts: use --check, or --list-tasks'],
    [preflight, '--preflight', 'use --check'],
    [local, '--local', 'use -e ansible_connection=local'],
    [from !== undefined || unfinishedHosts, '--from or --unfinished-hosts', '--resume alone repeats no finished task'],
    [envFiles?.length, '--env-file', 'give a variable with -e NAME=VALUE'],
    [entry !== undefined || args?.length, 'entry point or arguments', 'choose tasks with --tags'],
  ];
  const [, what, help] = unfit.find(([isGiven]) => isGiven) ?? [];
  if (what) throw new UsageError(`a playbook takes no ${what}`, help);
}
