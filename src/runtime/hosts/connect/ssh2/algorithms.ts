import type { Algorithms } from 'ssh2';
import constants from 'ssh2/lib/protocol/constants.js';
import { matchesPatterns } from '../config/patterns.ts';
import { type Attempt, BeyondSsh2 } from '../link.ts';

/** Those that ssh_config allows, with AES-GCM first: it is the one cipher that Node runs at full speed. */
export function algorithms({ route, keyCheck }: Attempt): Algorithms {
  const choose = (keyword: string, usual: string[], supported = usual): string[] => {
    const listed = route.setting(keyword);
    if (!listed) return usual;
    const isListed = (name: string): boolean => matchesPatterns(name, listed.replace(/^[-+^]/, '').split(','));
    const adds = /^[+^]/.test(listed);
    const allowed = listed.startsWith('-')
      ? usual.filter((name) => !isListed(name))
      : supported.filter((name) => isListed(name) || (adds && usual.includes(name)));
    if (allowed.length > 0) return allowed;
    throw new BeyondSsh2('unreachable', `ssh2 has none of the ${keyword} that ssh_config allows for ${route.label}`);
  };
  return {
    kex: choose('kexalgorithms', constants.DEFAULT_KEX, constants.SUPPORTED_KEX),
    cipher: choose('ciphers', constants.DEFAULT_CIPHER, constants.SUPPORTED_CIPHER),
    hmac: choose('macs', constants.DEFAULT_MAC, constants.SUPPORTED_MAC),
    serverHostKey: choose('hostkeyalgorithms', keyCheck.algorithms),
  } as Algorithms;
}
