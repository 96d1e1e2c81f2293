// A command with `creates`, `removes`, `unless` or `read_only`.

import pathExists from '#host/jobs/path-exists.sh';
import type { CommandAction, CommandGuards } from '../../program/index.ts';
import { runsOnHost } from '../../program/walk.ts';
import { RunError } from '../../values/errors.ts';
import type { ActionContext, ActionResult, Prepare } from '../engine/action-context.ts';
import { askHost } from '../hosts/ask-host.ts';
import { prepare as prepareCommand, userOf } from './command.ts';

/** Gives the reason to skip the command, if there is one. */
type Guard = () => Promise<string | false>;

export const prepare: Prepare<CommandAction> = (action, context) => {
  const command = prepareCommand(action, context);
  const guards = guardsOf(action, context);

  async function ifNeeded(isChange: boolean, work: () => Promise<ActionResult>): Promise<ActionResult> {
    for (const guard of guards) {
      const skipped = await guard();
      if (skipped) return { skipped };
    }
    // It is named first, since a command that fails may have changed something too.
    if (isChange) context.change(`run ${command.detail}`);
    return work();
  }

  async function look(): Promise<ActionResult> {
    const result = await command.perform();
    const mayBeTooEarly = runsOnHost(action) ? context.hostHasPendingChange : context.hasUnmadeChanges;
    return result.failure && mayBeTooEarly ? { dependsOn: result.failure.message } : result;
  }

  return {
    detail: command.detail,
    perform: () => ifNeeded(!action.readOnly && !action.guards?.leaveChangeOpen, command.perform),
    check: () => (action.readOnly ? ifNeeded(false, look) : ifNeeded(true, async () => ({ lacksOutput: true }))),
  };
};

function guardsOf(action: CommandAction, context: ActionContext): Guard[] {
  const { creates, removes, unless } = action.guards ?? {};
  return [
    creates && pathGuard('creates', context.text(creates), action, context),
    removes && pathGuard('removes', context.text(removes), action, context),
    unless && commandGuard(unless, action, context),
  ].filter((guard) => guard !== undefined);
}

function pathGuard(option: 'creates' | 'removes', path: string, action: CommandAction, context: ActionContext): Guard {
  if (path === '') throw new RunError(`\`${option}\` is empty`);
  const job = {
    values: { __scc_path: path },
    sudo: userOf(action, context),
    // A build's folder may be long gone, while what it installed is there.
    cwd: /^(\/|~(\/|$))/.test(path) ? undefined : context.cwd,
    signal: context.signal,
  };
  return async () => {
    const machine = action.action === 'local' ? context.local() : context.remote();
    const [exists] = await askHost(machine, { name: 'path_exists', code: pathExists }, job);
    return option === 'creates' ? exists === 'yes' && `${path} exists` : exists === 'no' && `${path} does not exist`;
  };
}

function commandGuard(
  unless: NonNullable<CommandGuards['unless']>,
  { action, user, sudo }: CommandAction,
  context: ActionContext,
): Guard {
  const test = prepareCommand({ action, user, sudo, ...unless }, { ...context, output: () => {} });
  return async () => (await test.perform()).exitCode === 0 && 'its `unless` succeeded';
}
