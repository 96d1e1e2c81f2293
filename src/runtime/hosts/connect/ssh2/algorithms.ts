import type { Algorithms } from 'ssh2';
import constants from 'ssh2/lib/protocol/constants.js';
import { allowedAlgorithms } from '../config/algorithms.ts';
import { type Attempt, BeyondSsh2, howToGetOpenssh } from '../link.ts';

const OPENSSH_FIRST_CIPHER = 'chacha20-poly1305@openssh.com';

/** Those that ssh_config allows. */
export function algorithms({ route, keyCheck }: Attempt): Algorithms {
  const some = (keyword: string, allowed: string[]): string[] => {
    if (allowed.length > 0) return allowed;
    const message = `ssh2 has none of the ${keyword} that ssh_config allows for ${route.label}`;
    throw new BeyondSsh2('unreachable', message, howToGetOpenssh(route));
  };
  const choose = (keyword: string, kind: 'KEX' | 'CIPHER' | 'MAC'): string[] =>
    some(
      keyword,
      allowedAlgorithms(route.setting(keyword), constants[`DEFAULT_${kind}`], constants[`SUPPORTED_${kind}`]),
    );
  return {
    kex: choose('kexalgorithms', 'KEX'),
    cipher: quickestFirst(choose('ciphers', 'CIPHER')),
    hmac: choose('macs', 'MAC'),
    serverHostKey: some('hostkeyalgorithms', keyCheck.algorithms),
  } as Algorithms;
}

/** A list that starts as OpenSSH's own does is taken for no wish. AES-GCM is the one cipher that Node runs at full speed. */
function quickestFirst(ciphers: string[]): string[] {
  if (ciphers[0] !== OPENSSH_FIRST_CIPHER) return ciphers;
  return constants.SUPPORTED_CIPHER.filter((name) => ciphers.includes(name));
}
