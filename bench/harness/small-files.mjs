import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const FILES = 5000;

/** Fills a folder with files of about 1 kB, in a hundred folders, and gives its path back. */
export function makeSmallFiles(root) {
  for (let index = 0; index < FILES; index++) {
    const folder = join(root, `${index % 100}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${index}.txt`), `line ${index}\n`.repeat(100));
  }
  return root;
}
