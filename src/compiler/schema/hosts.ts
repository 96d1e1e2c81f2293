import { command } from './actions.ts';
import { choice, condition, either, flag, listOf, oneOrMore, quantity, table, text } from './parts.ts';
import { variables } from './step.ts';

const credentialFields = {
  username: text(),
  password: text('Left out of bundles when written as a literal.'),
  private_key: text('The path of a private key.'),
  passphrase: text(),
  sudo_password: text('The login password by default.'),
  sudo: condition('False runs remote_sudo as the login user.'),
};

export const credentials = table(credentialFields, 'Fills in what a host leaves out.');

export const host = table({
  host: text('An address, a name, or an alias in ssh_config.'),
  port: quantity(),
  tags: oneOrMore(text()),
  variables,
  jump: oneOrMore(text(), 'A host to go through: its name, or [user@]address[:port].'),
  host_key: text('A pinned SHA256: fingerprint.'),
  ssh_config: text('A file to read in place of ssh_config, as with `ssh -F`.'),
  ssh_options: oneOrMore(text(), 'Settings that win over ssh_config, as with `ssh -o`: "ForwardAgent=yes".'),
  connect_timeout: quantity(),
  transport: either([text(), listOf(text())], 'auto, ssh2, openssh, local, or a command that carries a shell.'),
  tty: condition('Ask for a terminal, as sudo with requiretty needs.'),
  ...credentialFields,
});

export const provider = table({
  type: choice(['command', 'slurm']),
  checkout: command,
  checkin: command,
  keep: flag('Its hosts outlive the run.'),
  nodes: quantity(),
  partition: text(),
  time: text(),
  gpus: quantity(),
  account: text(),
  args: listOf(text(), 'More arguments for salloc.'),
  job: text('A running job whose nodes are used, and left as they are. If empty, nodes are allocated.'),
});
