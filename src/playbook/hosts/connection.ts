import { resolve } from 'node:path';
import { makeTable, makeVerbatim, setField } from '../../files/documents/build.ts';
import { FaultList } from '../../files/documents/faults.ts';
import { entriesOf } from '../../files/documents/node.ts';
import { expandHome } from '../../files/home.ts';
import { UnusableValue } from '../../inventory/ansible/references.ts';
import { applySetting, FIELD_OF } from '../../inventory/ansible/settings.ts';
import { connectionOf } from '../../inventory/site/connection.ts';
import { describeFault } from '../../inventory/site/load.ts';
import { str } from '../../jinja/values/print.ts';
import type { JinjaValue } from '../../jinja/values/value.ts';
import type { HostDefinition, Span } from '../../program/index.ts';
import { fileAndLine } from '../../program/span.ts';
import { RunError } from '../../values/errors.ts';
import { isSecretName } from '../../values/secrets/secret-name.ts';
import type { PlayController } from '../templating/controller.ts';
import type { InventoryHost } from './members.ts';

/** Gives a variable's value and place, if it is set. */
export type SettingReader = (name: string) => { value: JinjaValue; at?: Span } | undefined;

/** How to reach a host, from its `ansible_*` variables. `cwd` is where a key's relative path starts. */
export function definitionOf(
  { name, at, settings }: Pick<InventoryHost, 'name' | 'at' | 'settings'>,
  read: SettingReader,
  { env, files, secrets, warn }: PlayController,
  cwd: string,
): HostDefinition {
  const log = new FaultList();
  const fields = makeTable(at);
  for (const { key, keySpan, node } of entriesOf(settings)) setField(fields, key, node, keySpan);
  for (const [key, field] of FIELD_OF) {
    const { value = null, at: keySpan = at } = read(key) ?? {};
    if (value === null || value === '') continue;
    if (isSecretName(field)) secrets.mask(str(value));
    const node = makeVerbatim(field === 'private_key' ? resolve(cwd, expandHome(str(value))) : str(value), keySpan);
    try {
      applySetting(fields, name, { key, keySpan, node }, () => false, log);
    } catch (error) {
      if (!(error instanceof UnusableValue)) throw error;
      throw new RunError(`${fileAndLine(keySpan)}: \`${key}\` cannot be honoured: ${error.reason}`);
    }
  }
  const connection = connectionOf({ key: name, keySpan: at, node: fields }, { log, env, cwd, folder: files.root });
  for (const fault of log.faults) {
    if (fault.severity === 'error') throw new RunError(describeFault(fault), fault.help);
    warn(describeFault(fault));
  }
  return { name, tags: [], ...connection, variables: [], at };
}
