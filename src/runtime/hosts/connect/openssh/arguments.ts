import { existsSync } from 'node:fs';
import { quoteWord } from '../../../../values/render-script.ts';
import type { Route } from '../config/route.ts';
import { asOptions, quotePath, quoteValue } from '../config/settings.ts';
import type { Attempt } from '../link.ts';

/** Whatever ssh_config says for the sake of people at terminals. */
const FIXED = [
  'ControlPersist=no',
  'BatchMode=no',
  'ClearAllForwardings=yes',
  'Tunnel=no',
  'PermitLocalCommand=no',
  'RemoteCommand=none',
  'LogLevel=INFO',
  'StrictHostKeyChecking=ask',
  'NoHostAuthenticationForLocalhost=no',
  'UpdateHostKeys=no',
  'CheckHostIP=no',
  'FingerprintHash=sha256',
  'VisualHostKey=no',
];

export interface MasterFiles {
  socket: string;
  /** Holds `configText`. */
  config: string;
}

/** The host's ssh_config, for its master and for an ssh in its ProxyCommand, which must trust the same hosts. */
export function configText({ route, services }: Attempt): string {
  const { includes, knownHosts, isHomeMoved } = route;
  const known = `UserKnownHostsFile ${knownHosts.user.map(quotePath).join(' ') || '/dev/null'}`;
  const before = services.knownHosts ? [known, 'GlobalKnownHostsFile /dev/null'] : [];
  return `${[...before, ...includes, ...(isHomeMoved ? [known] : [])].join('\n')}\n`;
}

/** The command line of a master connection. `keyOptions` are for the key that the scenario names. */
export function masterCommand(attempt: Attempt, { socket, config }: MasterFiles, keyOptions: string[] = []): string[] {
  const { route, login } = attempt;
  const { keepalive, target, setting, settings } = route;
  const passwordFirst = login.startsWithPassword && !target.privateKey && !setting('preferredauthentications');
  // For each keyword, ssh takes the first value.
  const options = [
    ...FIXED,
    // Only an ssh that knows the keyword prints it.
    ...(settings.has('forkafterauthentication') ? ['ForkAfterAuthentication=no', 'StdinNull=no'] : []),
    ...(setting('numberofpasswordprompts') === '3' ? ['NumberOfPasswordPrompts=5'] : []),
    ...trust(attempt),
    ...keyOptions,
    ...keysInHome(route),
    ...(passwordFirst ? ['PreferredAuthentications=gssapi-with-mic,password,publickey,keyboard-interactive'] : []),
    ...proxy(attempt, config),
    `ServerAliveInterval=${keepalive.seconds}`,
    `ServerAliveCountMax=${keepalive.count}`,
    ...(target.sshOptions ?? []),
  ];
  const { port, username } = route.given;
  const place = [...(port ? ['-p', `${port}`] : []), ...(username ? ['-l', username] : [])];
  return ['ssh', '-M', '-N', '-T', '-S', socket, '-F', config, ...place, ...asOptions(options), '--', route.alias];
}

/** Left alone, ssh would look in the password database's home and not in $HOME. */
function keysInHome({ isHomeMoved, identityFiles, agent, setting }: Route): string[] {
  if (!isHomeMoved) return [];
  const files = ['none', ...identityFiles.filter(existsSync).map(quotePath)].map((file) => `IdentityFile=${file}`);
  return agent && setting('identityagent') ? [...files, `IdentityAgent=${quotePath(agent)}`] : files;
}

function proxy({ route, tunnel }: Attempt, config: string): string[] {
  // `-` makes ssh speak the protocol on its own input and output.
  if (tunnel) return ['ProxyCommand=-', 'ProxyUseFdpass=no'];
  const [, rest] = /^ssh (.*)/.exec(route.setting('proxycommand') ?? '') ?? [];
  return rest ? [`ProxyCommand=ssh -F ${quoteWord(config)} ${rest}`] : [];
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
