// What is asked of a host before a command runs there.
import look from '#host/playbook/command-look.sh';
import { textOf } from '../../../values/bytes.ts';
import type { ModuleHost, ModuleOptions } from '../definition.ts';

/** A variable that is not set, like a user who does not exist, is left as it is written. */
const EXPANSION = /^~[^/]*|\$(?:\w+|\{[^}]*\})/g;

async function ask(host: ModuleHost, question: string, subject: string, cwd?: string): Promise<string | undefined> {
  const values = { __scc_question: question, __scc_subject: subject };
  const { exitCode, stdout } = await host.run({ program: { look }, values, cwd });
  return exitCode === 0 ? textOf(stdout) : undefined;
}

/** With `~` and `$NAME` as the host has them. Nothing else in it means anything. */
export async function expandedOn(host: ModuleHost, text: string): Promise<string> {
  const meanings = new Map<string, string | undefined>();
  for (const written of new Set(text.match(EXPANSION))) {
    const name = written.slice(1).replace(/^\{(.*)\}$/s, '$1');
    meanings.set(written, await ask(host, written.startsWith('~') ? 'home' : 'variable', name));
  }
  return text.replace(EXPANSION, (written) => meanings.get(written) ?? written);
}

export const isFolderOn = async (host: ModuleHost, path: string): Promise<boolean> =>
  (await ask(host, 'folder', path)) !== undefined;

/** Python's words for why a program cannot be started. Undefined if it can. */
export async function startFault(
  host: ModuleHost,
  program: string,
  cwd?: string,
): Promise<[number, string] | undefined> {
  const answer = await ask(host, 'program', program, cwd);
  if (answer === 'absent') return [2, 'No such file or directory'];
  return answer === 'closed' ? [13, 'Permission denied'] : undefined;
}

export interface NeedlessCommand {
  option: 'creates' | 'removes';
  /** Such as `/etc/ready exists`. */
  path: string;
  state: 'exists' | 'does not exist';
}

/** Whether `creates` or `removes` says that there is nothing to do. */
export async function findNeedless(
  options: ModuleOptions,
  host: ModuleHost,
  cwd?: string,
): Promise<NeedlessCommand | undefined> {
  for (const option of ['creates', 'removes'] as const) {
    const written = options.text(option);
    if (!written) continue;
    const path = await expandedOn(host, written);
    const exists = (await ask(host, 'glob', path, cwd)) !== undefined;
    if (exists === (option === 'creates')) return { option, path, state: exists ? 'exists' : 'does not exist' };
  }
  return undefined;
}

/** A check can tell whether such a command would run. */
export const isGuarded = (options: ModuleOptions): boolean =>
  Boolean(options.text('creates') || options.text('removes'));
