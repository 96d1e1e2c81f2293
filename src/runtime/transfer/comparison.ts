/** By path. Tools differ in how they print a name with a line break or a backslash, so those are left out. */
export function parseDigests(output: string): Map<string, string> {
  const lines = output.matchAll(/^([\da-f]{64}) [ *]?(\.\/[^\\\n]*)$/gm);
  return new Map([...lines].map(([, digest, path]) => [path as string, digest as string]));
}

export interface Attributes {
  mode: number;
  uid: string;
  gid: string;
  size: number;
}

export function parseAttributes(output: string): Attributes[] {
  return [...output.matchAll(/^([0-7]+) (\d+) (\d+) (\d+)$/gm)].map(([, mode = '', uid = '', gid = '', size]) => ({
    mode: Number.parseInt(mode, 8) & 0o7777,
    uid,
    gid,
    size: Number(size),
  }));
}

/** Below this, sending the bytes costs less than a round trip to ask whether they are needed. */
export const SMALL = 32 * 1024;
