// `--tui` and `--web`, for a scenario or a playbook.

import type { RunArguments } from '../runtime/cli/arguments.ts';
import type { ViewRequest } from '../ui/model/form/request.ts';
import type { Flag } from '../usage/flags.ts';
import { UsageError } from '../values/errors.ts';
import { Vault } from '../vault/vault.ts';

export const VIEW_FLAGS: Flag[] = [
  { name: 'tui', help: 'Choose, run and watch in a terminal UI' },
  { name: 'web', help: 'Choose, run and watch in a web page, served to this machine only' },
  { name: 'port', value: 'PORT', help: 'With --web: the port to listen on; a free one by default' },
];

export function checkViewFlags(flags: RunArguments['flags']): void {
  if (flags.port && !flags.web)
    throw new UsageError('--port is for --web', 'add --web, or give an input as --var port=…');
  if (flags.tui && (flags.web || flags.format)) throw new UsageError('--tui cannot go with --web or --format');
  if (flags.strict && (flags.tui || flags.web))
    throw new UsageError('--strict cannot go with --tui or --web', 'run scc check --strict first');
}

export async function openView(choice: ViewRequest['choice'], parsed: RunArguments): Promise<number> {
  const { flags } = parsed;
  // A view has the terminal, so nobody can be asked for a password there.
  const vault = new Vault(flags['vault-password-file']);
  const request: ViewRequest = { choice: { ...choice, inventories: flags.inventory, vault, flags }, parsed };
  if (flags.tui) return (await import('../ui/terminal/start.ts')).start(request);
  return (await import('../ui/web/server/serve.ts')).serve(request);
}
