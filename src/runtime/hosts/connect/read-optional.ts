import { readAtMost } from '../../../files/read-up-to.ts';
import { MAX_SETTINGS_FILE_MIB } from '../../../program/limits.ts';

/** A file that cannot be read says nothing, as for ssh. */
export function readOptional(path: string): string {
  try {
    return readAtMost(path, MAX_SETTINGS_FILE_MIB).toString();
  } catch {
    return '';
  }
}
