import { statSync } from 'node:fs';
import { decodeText } from '../../files/decode.ts';
import { readAtMost } from '../../files/read-up-to.ts';

/** A larger file is data, and would take seconds to parse at every keystroke. */
export const LARGEST_MEBIBYTES = 1;

/** Nothing for what is too large, or is no file that can be read. */
export function savedText(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? decodeText(readAtMost(path, LARGEST_MEBIBYTES)).text : undefined;
  } catch {
    return undefined;
  }
}
