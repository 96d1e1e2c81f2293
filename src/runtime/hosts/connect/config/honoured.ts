// What ssh2 can be trusted with, of all that `ssh -G` prints. A keyword that is not here, such as one of a later
// OpenSSH or a vendor's own, is left to the system's ssh.
import type { Route } from './route.ts';
import { isNone, isOff } from './settings.ts';

const names = (text: string): string[] => text.trim().split(/\s+/);

/** `ssh -G` has already acted on them. */
const APPLIED = names(`
  host user hostname port tag ignoreunknown canonicalizehostname canonicalizefallbacklocal canonicalizemaxdots
  canonicaldomains canonicalizepermittedcnames`);

const IMPLEMENTED = names(`
  addressfamily connecttimeout serveraliveinterval serveralivecountmax proxyjump
  ciphers kexalgorithms macs hostkeyalgorithms
  userknownhostsfile globalknownhostsfile hostkeyalias hashknownhosts stricthostkeychecking
  identityfile identitiesonly identityagent passwordauthentication kbdinteractiveauthentication
  challengeresponseauthentication forwardagent sendenv setenv`);

/** They are for people at terminals, and the system's ssh is not left to act on them either. */
const SET_ASIDE = names(`
  batchmode controlmaster controlpath controlpersist clearallforwardings exitonforwardfailure gatewayports
  localforward remoteforward dynamicforward permitremoteopen streamlocalbindmask streamlocalbindunlink tunnel tunneldevice
  localcommand permitlocalcommand remotecommand requesttty sessiontype stdinnull forkafterauthentication
  forwardx11 forwardx11timeout forwardx11trusted xauthlocation escapechar enableescapecommandline
  loglevel logverbose syslogfacility fingerprinthash visualhostkey updatehostkeys checkhostip
  nohostauthenticationforlocalhost useroaming protocol`);

/** They change nothing about who is reached or let in, or count only beside something that needs the system's ssh. */
const WITHOUT_EFFECT = names(`
  compression tcpkeepalive ipqos obscurekeystroketiming warnweakcrypto addkeystoagent usekeychain
  proxyusefdpass casignaturealgorithms securitykeyprovider enablesshkeysign hostbasedacceptedalgorithms hostbasedkeytypes
  gssapiauthentication gssapikexalgorithms gssapitrustdns gssapirenewalforcesrekey`);

const ANY_VALUE = new Set([...APPLIED, ...IMPLEMENTED, ...SET_ASIDE, ...WITHOUT_EFFECT]);

const SIGNATURES = names(`
  ssh-ed25519 ecdsa-sha2-nistp256 ecdsa-sha2-nistp384 ecdsa-sha2-nistp521 rsa-sha2-256 rsa-sha2-512`);

const allowsAllSignatures = (list: string): boolean =>
  /^[+^]/.test(list) || SIGNATURES.every((name) => list.split(',').includes(name));

type Test = (value: string) => boolean;

/** With any other value, ssh2 would go where ssh does not. */
const RESTRICTIONS: Record<string, Test> = {
  proxycommand: isNone,
  bindaddress: isNone,
  bindinterface: isNone,
  revokedhostkeys: isNone,
  requiredrsasize: (bits) => Number(bits) <= 1024,
  pubkeyacceptedalgorithms: allowsAllSignatures,
  pubkeyacceptedkeytypes: allowsAllSignatures,
};

/** With any other value, ssh can do something that ssh2 cannot. */
const ABILITIES: Record<string, Test> = {
  certificatefile: isNone,
  pkcs11provider: isNone,
  knownhostscommand: isNone,
  verifyhostkeydns: isOff,
  hostbasedauthentication: isOff,
  gssapikeyexchange: isOff,
  gssapidelegatecredentials: isOff,
  channeltimeout: isNone,
  versionaddendum: isNone,
  pubkeyauthentication: (value) => /^(?:yes|true|no|false)$/i.test(value),
  preferredauthentications: (methods) => methods === 'publickey',
  numberofpasswordprompts: (count) => Number(count) >= 3,
  connectionattempts: (count) => count === '1',
  rekeylimit: (limits) => limits === '0 0',
};

/** The keywords whose values ssh2 would not honour. */
export function beyondSsh2({ settings, jump, hasUnknownKeyPath }: Route): string[] {
  const isHonoured = (keyword: string, value: string): boolean =>
    ANY_VALUE.has(keyword) ||
    (keyword === 'proxycommand' && jump !== undefined) ||
    Boolean((RESTRICTIONS[keyword] ?? ABILITIES[keyword])?.(value));
  const keywords = [...settings].flatMap(([keyword, [value = '']]) => (isHonoured(keyword, value) ? [] : keyword));
  return hasUnknownKeyPath ? [...keywords, 'identityfile'] : keywords;
}

export const isRestriction = (keyword: string): boolean => Object.hasOwn(RESTRICTIONS, keyword);

const SWITCHES: Record<string, string[]> = {
  publickey: ['pubkeyauthentication'],
  password: ['passwordauthentication', 'numberofpasswordprompts'],
  'keyboard-interactive': [
    'kbdinteractiveauthentication',
    'challengeresponseauthentication',
    'numberofpasswordprompts',
  ],
  'gssapi-with-mic': ['gssapiauthentication'],
};

/** Whether ssh_config lets a login use this method. */
export function allowsMethod({ settings }: Route, method: string): boolean {
  const first = (keyword: string): string | undefined => settings.get(keyword)?.[0];
  const isListed = first('preferredauthentications')?.split(',').includes(method) ?? true;
  return isListed && !SWITCHES[method]?.some((keyword) => isOff(first(keyword)) || first(keyword) === '0');
}
