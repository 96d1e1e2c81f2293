/** The engine's help for a login names a scenario's settings, which a playbook does not have. */
const REWORDED: [scenario: RegExp, playbook: string][] = [
  [
    /^check username.*SCC_PASSWORD$/,
    'check -u or `ansible_user`; give a key with --private-key, or a password with -k',
  ],
  [/^check username.*/, 'check -u or `ansible_user`, and give a key with --private-key'],
  [/^check private_key$/, 'check --private-key or `ansible_ssh_private_key_file`'],
  [/^set SCC_SUDO_PASSWORD.*/, 'give it with -K, SCC_SUDO_PASSWORD or `ansible_become_password`'],
  [/^install it, log in as root.*/, 'install it, or log in as that user'],
  [/if sudoers allows only certain programs/, 'sudoers must let this user run a shell, without `requiretty`'],
  [/^set `sudo` to true to act as root$/, 'set `become` to true to act as root'],
];

export const helpInPlaybook = (help: string): string => REWORDED.find(([scenario]) => scenario.test(help))?.[1] ?? help;
