// What a host's `ansible_*` variables say of how to reach it, and of whom to become there.
import { str } from '../../jinja/values/print.ts';
import { defined } from '../../jinja/values/take.ts';
import type { JinjaValue } from '../../jinja/values/value.ts';
import type { HostDefinition } from '../../program/index.ts';
import { fileAndLine } from '../../program/span.ts';
import { RunError } from '../../values/errors.ts';
import { booleanOf } from '../boolean.ts';
import { definitionOf, type SettingReader } from '../hosts/connection.ts';
import { NO_PLACE } from '../hosts/inventory.ts';
import type { PlayController } from '../templating/controller.ts';
import { withRunErrors } from '../templating/errors.ts';
import { PlayReading } from '../templating/reading.ts';
import type { VariableSource } from '../templating/variable.ts';
import { OMIT } from './magic.ts';
import type { RunParts } from './run.ts';

/** The keywords `remote_user`, `port` and `connection`, which variables beat. */
export interface ConnectionKeywords {
  user?: string;
  port?: number | string;
  connection?: string;
}

/** These beat the keywords of the same names. */
export interface BecomeSettings {
  become?: boolean;
  user?: string;
  method?: string;
}

/** Those that scc does not honour, each with the value at which it asks for nothing, and what scc does. */
const UNHONOURED: [name: string, usual: string | boolean, instead: string][] = [
  ['ansible_become_exe', 'sudo', 'tasks run under plain sudo'],
  ['ansible_become_flags', '-H -S -n', 'tasks run under plain sudo'],
  ['ansible_shell_executable', '/bin/sh', 'give `shell` the option `executable`'],
  ['ansible_shell_type', 'sh', 'a host needs a POSIX shell'],
  ['ansible_ssh_executable', 'ssh', 'the `ssh` on PATH is used where one is needed'],
  ['ansible_host_key_checking', true, "hosts' keys are always checked"],
  ['ansible_ssh_host_key_checking', true, "hosts' keys are always checked"],
  ['ansible_docker_extra_args', '', 'docker is run as it is'],
];

function readerOf(source: VariableSource, controller: PlayController): SettingReader {
  return (key) =>
    withRunErrors(() => {
      const variable = source.find(key);
      if (!variable) return undefined;
      const reading = new PlayReading(controller);
      const value = defined(reading.variable(key, source) ?? null);
      controller.secrets.addGiven(reading.secrets, value);
      return value === OMIT || value === null ? undefined : { value, at: 'at' in variable ? variable.at : undefined };
    });
}

export function connectionFrom(
  source: VariableSource,
  host: string,
  keywords: ConnectionKeywords,
  { controller, inventory, flags, cwd }: RunParts,
): HostDefinition {
  const weaker: Record<string, JinjaValue | undefined> = {
    ansible_user: keywords.user ?? flags.user,
    ansible_port: keywords.port === undefined ? undefined : `${keywords.port}`,
    ansible_connection: keywords.connection,
    ansible_private_key_file: flags.privateKey,
  };
  const ofVariables = readerOf(source, controller);
  for (const [name, usual, instead] of UNHONOURED) {
    const { value = usual, at } = ofVariables(name) ?? {};
    if ((typeof usual === 'boolean' ? booleanOf(value) : value) !== usual)
      controller.warn(`${at ? `${fileAndLine(at)}: ` : ''}\`${name}\` is not honoured: ${instead}`);
  }
  const read: SettingReader = (key) =>
    ofVariables(key) ?? (weaker[key] === undefined ? undefined : { value: weaker[key] });
  return definitionOf(inventory.find(host) ?? { name: host, at: NO_PLACE }, read, controller, cwd);
}

export function becomeFrom(source: VariableSource, { controller }: RunParts): BecomeSettings {
  const read = readerOf(source, controller);
  const textOf = (key: string): string | undefined => {
    const setting = read(key);
    return setting && str(setting.value);
  };
  const flag = textOf('ansible_become');
  const become = flag === undefined ? undefined : booleanOf(flag);
  if (flag !== undefined && become === undefined) throw new RunError('`ansible_become` must be true or false');
  const user = textOf('ansible_sudo_user') ?? textOf('ansible_become_user');
  return { become, user, method: textOf('ansible_become_method') };
}
