import type { CommandAction } from '../../program/index.ts';
import { bytesOf } from '../../values/bytes.ts';
import { RunError } from '../../values/errors.ts';
import { sudoUser } from '../../values/sudo-user.ts';
import type { ActionContext, ActionResult, Prepare } from '../engine/action-context.ts';
import { fillCommand } from '../fill-command.ts';
import type { Job, JobEnd } from '../hosts/machine.ts';

/** What a login on another host would have too. */
const LOGIN_ENV = /^(PATH|HOME|PWD|USER|LOGNAME|SHELL|LANG|LC_\w+|TERM|TMPDIR|TZ|XDG_RUNTIME_DIR|SSH_AUTH_SOCK)$/;

export const prepare: Prepare<CommandAction> = (action, context) => {
  const { shown, load } = fillCommand(action, context);
  const stdin = action.stdin && context.text(action.stdin);
  const fields = {
    cwd: context.cwd,
    sudo: userOf(action, context),
    stdin: stdin === undefined ? undefined : bytesOf(stdin),
    detach: filled(action, 'detach', context),
    onOutput: context.output,
    signal: context.signal,
  };
  return {
    detail: shown,
    async perform() {
      const job = { ...(await load()), ...fields };
      const result = resultOf(await run(action, job, context), action);
      return 'file' in job.program ? { ...result, readSecret: namesSecretEnv(job.program.file, context) } : result;
    },
  };
};

/** The user that a command becomes through sudo. */
export function userOf(action: CommandAction, context: ActionContext): string | undefined {
  if (action.action === 'remote_sudo') return filled(action, 'user', context) ?? 'root';
  return sudoUser(action.sudo === true ? 'true' : action.sudo && context.text(action.sudo));
}

function filled(action: CommandAction, key: 'user' | 'detach', context: ActionContext): string | undefined {
  const value = action[key] && context.text(action[key]);
  if (value === '') throw new RunError(`\`${key}\` is empty`);
  return value;
}

async function run(action: CommandAction, job: Job, context: ActionContext): Promise<JobEnd> {
  const { processEnv, masker, abandon } = context;
  let machine = action.action === 'local' ? context.local() : context.remote();
  if (action.resources)
    machine = (await import('../providers/slurm/resources.ts')).withResources(machine, action.resources, context);
  const env = context.env();
  if (action.interactive && context.hasTerminal) {
    const { runOnTerminal } = await import('../hosts/shell/terminal.ts');
    return runOnTerminal({ ...job, env }, { cwd: context.localPath('.'), env: processEnv, abandon, machine });
  }
  if (action.action !== 'local' && machine.target.transport === 'local')
    for (const name in processEnv) if (!LOGIN_ENV.test(name)) env[name] ??= undefined;
  const isSecret = (value = ''): boolean => masker.mask(value) !== value;
  const secretNames = job.sudo === undefined ? [] : Object.keys(env).filter((name) => isSecret(env[name]));
  return machine.run({ ...job, env, secretNames });
}

function namesSecretEnv(script: Buffer, context: ActionContext): boolean {
  const { processEnv, masker } = context;
  const entries = Object.entries({ ...processEnv, ...context.env() });
  return entries.some(([name, value]) => value && masker.mask(value) !== value && script.includes(name));
}

function resultOf({ exitCode, path }: JobEnd, { okCodes = [0] }: CommandAction): ActionResult {
  if (okCodes.includes(exitCode)) return { exitCode };
  const expected = okCodes.join() === '0' ? '' : `, and \`ok_codes\` allows only ${okCodes.join(', ')}`;
  const help = path === undefined ? undefined : `127 means that a program was not found; the PATH was ${path}`;
  return { exitCode, failure: { message: `the command exited with code ${exitCode}${expected}`, help } };
}
