import { existsSync, statSync, writeFileSync } from 'node:fs';
import type { Server } from 'node:net';
import { quotePath } from '../config/settings.ts';
import type { Attempt } from '../link.ts';
import { keyType } from '../login/encoding.ts';
import { serveKey } from './key-agent.ts';

/** The options that make ssh offer the scenario's key first. `stem` starts the names of any files for that. */
export async function offerNamedKey(
  { route, login }: Attempt,
  stem: string,
): Promise<{ options: string[]; agent?: Server } | undefined> {
  const file = login.keyring.named(route);
  login.tried.add(file?.label ?? 'the keys that ssh found');
  if (!file) return undefined;
  const only = (path: string): string[] => [
    `IdentityFile=${quotePath(path)}`,
    ...(route.target.borrows?.key ? [] : ['IdentitiesOnly=yes']),
  ];
  if (file.path && file.isOrdinary && (statSync(file.path).mode & 0o077) === 0) return { options: only(file.path) };
  const identity = await login.identity(file);
  writeFileSync(`${stem}.pub`, `${keyType(identity.publicKey)} ${identity.publicKey.toString('base64')}\n`, {
    mode: 0o600,
  });
  const certificates = file.path ? [`${file.path}-cert.pub`].filter(existsSync) : [];
  const options = [...only(`${stem}.pub`), ...certificates.map((path) => `CertificateFile=${quotePath(path)}`)];
  // A plain `yes` would forward the agent that is made here.
  if (route.setting('forwardagent'))
    options.push(`ForwardAgent=${route.forwardedAgent ? quotePath(route.forwardedAgent) : 'no'}`);
  return { options: [...options, `IdentityAgent=${stem}.key`], agent: serveKey(`${stem}.key`, identity) };
}
