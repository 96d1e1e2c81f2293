import { existsSync } from 'node:fs';
import type { Attempt } from '../link.ts';

/** Whatever ssh_config says for the sake of people at terminals. */
const FIXED = [
  'ControlPersist=no',
  'BatchMode=no',
  'ClearAllForwardings=yes',
  'PermitLocalCommand=no',
  'RemoteCommand=none',
  'LogLevel=ERROR',
  'StrictHostKeyChecking=ask',
  'NoHostAuthenticationForLocalhost=no',
  'UpdateHostKeys=no',
  'CheckHostIP=no',
  'FingerprintHash=sha256',
  'VisualHostKey=no',
  'NumberOfPasswordPrompts=5',
];

export const asOptions = (settings: string[]): string[] => settings.flatMap((setting) => ['-o', setting]);

export const quoteValue = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export const quotePath = (path: string): string => quoteValue(path.replaceAll('%', '%%'));

/** The command line of a master connection. `keyOptions` are for the key that the scenario names. */
export function masterCommand(attempt: Attempt, socket: string, keyOptions: string[] | undefined): string[] {
  const { route, tunnel, login } = attempt;
  const { keepalive, identityFiles, configArgs } = route;
  // Left alone, ssh would look in the password database's home and not in $HOME.
  const ownKeys = configArgs.length > 0 ? ['none', ...identityFiles.filter(existsSync).map(quotePath)] : [];
  const passwordFirst = login.startsWithPassword && !keyOptions && !route.setting('preferredauthentications');
  const settings = [
    ...FIXED,
    ...trust(attempt),
    ...(keyOptions ?? ownKeys.map((file) => `IdentityFile=${file}`)),
    ...(passwordFirst ? ['PreferredAuthentications=gssapi-with-mic,password,publickey,keyboard-interactive'] : []),
    // `-` makes ssh speak the protocol on its own input and output.
    ...(tunnel ? ['ProxyCommand=-'] : []),
    `ServerAliveInterval=${keepalive.seconds}`,
    `ServerAliveCountMax=${keepalive.count}`,
  ];
  const place = ['-p', `${route.port}`, '-l', route.username, '--', route.alias];
  return ['ssh', '-M', '-N', '-T', '-S', socket, ...configArgs, ...asOptions(settings), ...place];
}

/** For a pinned host ssh is left knowing no key, so that it shows the one that it gets. */
function trust({ route, keyCheck }: Attempt): string[] {
  const { knownHosts, target, setting } = route;
  const files = (paths: string[], quote: typeof quotePath): string =>
    target.hostKey || paths.length === 0 ? '/dev/null' : paths.map(quote).join(' ');
  const settings = [
    `UserKnownHostsFile=${files(knownHosts.user, quotePath)}`,
    `GlobalKnownHostsFile=${files(knownHosts.system, quoteValue)}`,
  ];
  if (!target.hostKey) return settings;
  return [
    ...settings,
    `HostKeyAlgorithms=${keyCheck.algorithms.join(',')}`,
    'VerifyHostKeyDNS=no',
    ...(setting('knownhostscommand') ? ['KnownHostsCommand=none'] : []),
  ];
}
