// What a template reads of the connection where no variable sets it. A connection itself never goes by these.
import type { JinjaValue } from '../../jinja/values/value.ts';
import type { Play } from '../../program/playbook.ts';
import { entryNamed, fixedText } from '../data.ts';
import type { PlayVariable, VariableSource } from '../templating/variable.ts';
import type { RunParts } from './run.ts';

/** Each has the value of the other, if only that is set. */
const TWO_NAMES = ['host', 'user', 'port', 'private_key_file', 'timeout'].map((name) => [
  `ansible_${name}`,
  `ansible_ssh_${name}`,
]);

export function withUsualSettings(
  source: VariableSource,
  host: string,
  { keywords }: Play,
  { flags, inventory }: RunParts,
): VariableSource {
  const isImplicit = inventory.isImplicit(host);
  const usual = new Map<string, JinjaValue | undefined>([
    ['ansible_host', isImplicit ? '127.0.0.1' : host],
    ['ansible_user', fixedText(entryNamed(keywords, 'remote_user')) ?? flags.user],
    ['ansible_private_key_file', flags.privateKey],
    ['ansible_timeout', 10n],
    ['ansible_connection', fixedText(entryNamed(keywords, 'connection')) ?? 'ssh'],
    ['ansible_shell_executable', '/bin/sh'],
  ]);
  const standIn = (name: string): PlayVariable | undefined => {
    const [main = name, other = name] = TWO_NAMES.find((names) => names.includes(name)) ?? [];
    const value = usual.get(main);
    return source.find(name === main ? other : main) ?? (value === undefined ? undefined : { value });
  };
  return { ...source, find: (name) => source.find(name) ?? (name.startsWith('ansible_') ? standIn(name) : undefined) };
}
