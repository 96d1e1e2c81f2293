// Files that lie beside a playbook, and that nobody means to hand out with it.
import { closeSync, openSync, readSync } from 'node:fs';
import { posix } from 'node:path';
import { isVaultText } from '../../../vault/format.ts';

export type AccidentKind = 'key' | 'password file' | 'inventory' | 'bundle' | 'old copy' | 'fetched';

const LOOKED_AT = 16 * 1024;

const PRIVATE_KEY = /^(?:-----BEGIN [A-Z0-9 ]*PRIVATE KEY(?: BLOCK)?-----\r?\n[\w+/\r\n]|PuTTY-User-Key-File-\d)/m;
const PASSWORD_FILE =
  /^\.?(?:ansible[-_.])?(?:vault[-_.]?(?:pass|pw|key|secret)[\w-]*|vault(?=$)|become[-_.]?pass\w*)(?:\.txt)?$/i;
const INVENTORY_NAME = /^(?:hosts|inventory|inventories)(?:\.(?:ini|ya?ml|json|toml))?$/;
const INVENTORY_TEXT =
  /^[^#\n]*\sansible_(?:ssh_)?(?:host|user|pass\w*)=|^\[\w+:(?:vars|children)\]|^\w+:\s+(?:hosts|children):\s*\n\s+[\w.-]+:/m;
const BUNDLE_START = /^#!.*\n.* scc bundle \d|^scc payload \d/;
const EXECUTABLE_END = /\nscc executable \d+; .*\n$/;

/** What an editor leaves among variables, where no run reads it. It may hold in the clear what has been encrypted since. */
export const isOldCopy = (path: string): boolean =>
  /(?:^|\/)(?:group_vars|host_vars|vars|defaults)\/.*(?:~|#|\.(?:sw[a-p]|bak|orig))$/.test(path) &&
  !/(?:^|\/)(?:files|templates)\//.test(path);

/** `isBesidePlaybook` says that it is no part of what a role or a task installs, where a file may well be called `hosts`. */
export function accidentIn(file: string, size: number, isBesidePlaybook: boolean): AccidentKind | undefined {
  const name = posix.basename(file);
  const start = textAt(file, 0);
  if (isVaultText(start)) return undefined;
  if (PRIVATE_KEY.test(start) && !/\.(?:ya?ml|json|j2|md|rst)$/.test(name)) return 'key';
  if (PASSWORD_FILE.test(name) && size < LOOKED_AT && (isBesidePlaybook || /pass/i.test(name))) return 'password file';
  if (
    BUNDLE_START.test(start) ||
    (start.startsWith('\x7fELF') && EXECUTABLE_END.test(textAt(file, Math.max(0, size - LOOKED_AT))))
  )
    return 'bundle';
  const isInventory = INVENTORY_NAME.test(name) || name === 'ansible.cfg' || INVENTORY_TEXT.test(start);
  return isInventory && isBesidePlaybook ? 'inventory' : undefined;
}

/** A file that cannot be read is reported when it is packed. */
function textAt(file: string, position: number): string {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const bytes = Buffer.alloc(LOOKED_AT);
    return bytes.toString('latin1', 0, readSync(descriptor, bytes, 0, LOOKED_AT, position));
  } catch {
    return '';
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
