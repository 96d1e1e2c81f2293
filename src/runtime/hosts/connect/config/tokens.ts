import { hostname as ownHostname } from 'node:os';
import { account } from '../../account.ts';

export interface TokenValues {
  home: string;
  alias: string;
  hostname: string;
  port: number;
  username: string;
  keyAlias: string | undefined;
  env: Record<string, string | undefined>;
}

/** Fills in `%` tokens. Undefined if there is one that only ssh can work out. */
export function expandTokens(text: string, values: TokenValues): string | undefined {
  const tokens: Record<string, () => string> = {
    '%': () => '%',
    d: () => values.home,
    h: () => values.hostname,
    i: () => `${process.getuid?.()}`,
    k: () => values.keyAlias ?? values.alias,
    L: () => ownHostname().replace(/\..*/, ''),
    l: ownHostname,
    n: () => values.alias,
    p: () => `${values.port}`,
    r: () => values.username,
    u: () => account().username,
  };
  let isWhole = true;
  const expanded = text.replace(/%(.?)|\$\{(\w+)\}/g, (_, token?: string, name: string = '') => {
    const value = token === undefined ? values.env[name] : tokens[token]?.();
    isWhole &&= value !== undefined;
    return value ?? '';
  });
  return isWhole ? expanded : undefined;
}

/** `ssh -G` has put the password database's home for `~` in some paths, and that is undone. */
export function inHome(path: string, home: string): string {
  const ownFolder = `${account().homedir}/.ssh/`;
  return path.startsWith(ownFolder) ? `${home}/.ssh/${path.slice(ownFolder.length)}` : path.replace(/^~(?=\/)/, home);
}
