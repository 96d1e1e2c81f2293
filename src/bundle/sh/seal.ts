/** A bundle's first two lines, which give the length and the hash of all the rest. */
export const sealLines = (length: number, sha256: string): string =>
  `#!/bin/sh\n{ _seal='${length} ${sha256}' # scc bundle 1: the length and sha256 of the lines below\n`;
