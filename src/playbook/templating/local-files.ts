import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import { decodeText } from '../../files/decode.ts';
import { expandHome } from '../../files/home.ts';
import { readAtMost } from '../../files/read-up-to.ts';
import { mistake } from '../../jinja/errors.ts';
import { textOf } from '../../values/bytes.ts';
import { RunError, UsageError } from '../../values/errors.ts';
import { systemReason } from '../../values/system-reason.ts';
import { VAULT_HEADER } from '../../vault/format.ts';
import type { Vault } from '../../vault/vault.ts';
import { expectTrulyAbsent } from './left-out.ts';
import { TEMPLATE_LIMITS } from './limits.ts';

/** The places at which Ansible looks for a name, in its order. */
export function placesFor(searchPath: string[], folder: string, name: string): string[] {
  if (isAbsolute(expandHome(name))) return [expandHome(name)];
  const namesFolder = name.split('/')[0] === folder;
  return searchPath.flatMap((start) => [
    ...(basename(start) === 'tasks' && start !== searchPath.at(-1) ? [join(dirname(start), folder, name)] : []),
    ...(namesFolder ? [] : [join(start, folder, name)]),
    join(start, name),
  ]);
}

export function isThere(path: string): boolean {
  if (existsSync(path)) return true;
  expectTrulyAbsent(path);
  return false;
}

export const findLocalFile = (searchPath: string[], folder: string, name: string): string | undefined =>
  placesFor(searchPath, folder, name).find(isThere);

/** Reads the files of this machine, any of which may be encrypted. */
export class PlayFiles {
  constructor(
    /** The playbook's folder. */
    readonly root: string,
    readonly vault: Vault,
  ) {}

  /** As messages name it. A bundle's files are in a folder whose name would mean nothing. */
  shown(path: string): string {
    const name = relative(this.root, path);
    return name.startsWith('../../') ? path : name;
  }

  read(path: string): { bytes: Buffer; isSecret: boolean } {
    try {
      const bytes = readAtMost(path, TEMPLATE_LIMITS.fileMebibytes);
      const isSecret =
        bytes.subarray(0, 64).includes(`${VAULT_HEADER};`) && /^\W*\$ANSIBLE/.test(decodeText(bytes).text);
      return { bytes: isSecret ? this.vault.open(decodeText(bytes).text) : bytes, isSecret };
    } catch (error) {
      if (error instanceof UsageError) throw new RunError(`${this.shown(path)}: ${error.message}`, error.help);
      throw new RunError(`cannot read ${this.shown(path)}: ${systemReason(error)}`);
    }
  }

  /** Whether all of it is encrypted, or a value in it. */
  holdsVaultText(path: string): boolean {
    try {
      return decodeText(readAtMost(path, TEMPLATE_LIMITS.fileMebibytes)).text.includes(`${VAULT_HEADER};`);
    } catch {
      return false;
    }
  }

  /** The text of a `!vault` value. */
  openValue(sealed: string): string {
    try {
      return textOf(this.vault.open(sealed));
    } catch (error) {
      if (error instanceof UsageError) mistake(`a value cannot be read: ${error.message}`, error.help);
      throw error;
    }
  }

  readText(path: string): { text: string; isSecret: boolean } {
    const { bytes, isSecret } = this.read(path);
    return { text: decodeText(bytes).text, isSecret };
  }
}
