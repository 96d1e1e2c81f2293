import { readFileSync } from 'node:fs';

/** A file that cannot be read says nothing, as for ssh. */
export function readOptional(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
