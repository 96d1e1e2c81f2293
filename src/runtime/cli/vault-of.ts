import { Vault } from '../../vault/vault.ts';
import { Screen } from '../report/screen.ts';
import type { RunArguments } from './arguments.ts';
import { askOnTerminal, hasTerminal } from './ask.ts';

/** With no password file it asks on the terminal, if there is one. */
export const vaultOf = (flags: RunArguments['flags']): Vault =>
  new Vault(flags['vault-password-file'], hasTerminal() ? askForPassword : undefined);

async function askForPassword(): Promise<string> {
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  process.once('SIGINT', abort);
  try {
    return await askOnTerminal({ about: 'secret', text: 'Vault password' }, Screen.ofProcess(), stop.signal);
  } finally {
    process.off('SIGINT', abort);
  }
}
