import { command } from './actions.ts';
import { choice, condition, either, flag, listOf, oneOrMore, quantity, table, text } from './parts.ts';
import { variables } from './step.ts';

const credentialFields = {
  username: text('The user to log in as.'),
  password: text('Left out of bundles when written as a literal.'),
  private_key: text('The path of a private key.'),
  passphrase: text('Opens the private key.'),
  sudo_password: text('The login password by default.'),
  sudo: condition('False runs remote_sudo as the login user.'),
};

export const credentials = table(credentialFields, 'Fills in what a host leaves out.');

export const host = table(
  {
    host: text('An address, a name, or an alias in ssh_config.'),
    port: quantity('The port of its SSH server.'),
    tags: oneOrMore(text(), 'Names that select it, in `hosts` and --limit.'),
    variables,
    jump: oneOrMore(text(), 'A host to go through: its name, or [user@]address[:port].'),
    host_key: text('A pinned SHA256: fingerprint.'),
    ssh_config: text('A file to read in place of ssh_config, as with `ssh -F`.'),
    ssh_options: oneOrMore(text(), 'Settings that win over ssh_config, as with `ssh -o`: "ForwardAgent=yes".'),
    connect_timeout: quantity("How long the login may take; ssh_config's, or 20 s, by default."),
    transport: either([text(), listOf(text())], 'auto, ssh2, openssh, local, or a command that carries a shell.'),
    tty: condition('Ask for a terminal, as sudo with requiretty needs.'),
    ...credentialFields,
  },
  'A machine that steps act on.',
);

export const provider = table({
  type: choice(['command', 'slurm'], 'Where its hosts come from.'),
  checkout: command,
  checkin: command,
  keep: flag('Its hosts outlive the run.'),
  nodes: quantity("Slurm's --nodes."),
  partition: text("Slurm's --partition."),
  time: text("Slurm's --time, or a duration such as 90m."),
  gpus: quantity("Slurm's --gpus, the total for all nodes."),
  account: text("Slurm's --account."),
  args: listOf(text(), 'More arguments for salloc.'),
  job: text('A running job whose nodes are used, and left as they are. If empty, nodes are allocated.'),
});
