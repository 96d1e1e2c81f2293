import { existsSync } from 'node:fs';
import { beyondSsh2 } from './config/honoured.ts';
import type { Route } from './config/route.ts';
import { keyType } from './login/encoding.ts';
import { type Keyring, offersWholeAgent } from './login/keyring.ts';
import type { KnownHosts } from './trust/known-hosts.ts';

const isSpecial = (key: Buffer | undefined): boolean => key !== undefined && /^sk-|-cert-/.test(keyType(key));

/** What this host needs that ssh2 lacks, if anything. */
export async function needForOpenssh(
  route: Route,
  keyring: Keyring,
  knownHosts: KnownHosts,
): Promise<string | undefined> {
  const keywords = beyondSsh2(route);
  if (keywords.length > 0) return keywords.join(', ');
  if (!route.target.hostKey && knownHosts.hasAuthority(route)) return 'a host certificate';
  const named = keyring.named(route);
  const files = [...(named ? [named] : []), ...keyring.found(route)];
  if (files.some(({ path }) => path && existsSync(`${path}-cert.pub`))) return 'a certificate';
  const keys = [
    ...files.map(({ publicKey }) => publicKey),
    ...(offersWholeAgent(route) ? await keyring.inAgent(route) : []).map(({ publicKey }) => publicKey),
  ];
  return keys.some(isSpecial) ? 'a certificate or security key' : undefined;
}
