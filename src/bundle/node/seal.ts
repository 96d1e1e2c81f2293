/** A bundle's first two lines, which give the length and the hash of all the rest. */
export const sealLines = (length: number, sha256: string): string =>
  `#!/usr/bin/env node\n{ // scc bundle 1; the lines below: ${length} bytes, sha256 ${sha256}\n`;
