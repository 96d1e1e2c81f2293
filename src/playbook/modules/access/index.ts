import type { PlayModule } from '../definition.ts';
import { takingTurns } from '../turns.ts';
import { htpasswd } from './htpasswd.ts';
import { knownHosts } from './known-hosts.ts';
import { opensshKeypair } from './openssh-keypair.ts';
import { pamLimits } from './pam-limits.ts';
import { pamd } from './pamd.ts';

/** Those for keys, passwords and PAM. */
export const ACCESS_MODULES: Record<string, PlayModule> = {
  htpasswd: takingTurns(htpasswd),
  known_hosts: takingTurns(knownHosts),
  openssh_keypair: takingTurns(opensshKeypair),
  pam_limits: takingTurns(pamLimits),
  pamd: takingTurns(pamd),
};
