// A playbook's command line. Its short forms are Ansible's.

import { type Flag, INVENTORY_FLAG, RUN_FLAGS } from './flags.ts';

/** Of the flags that a scenario has too, with the short forms that they have here. */
const SHARED: Record<string, Partial<Flag>> = {
  'vault-password-file': { alias: 'vault-pass-file' },
  check: { short: 'C' },
  diff: { short: 'D', help: 'Show how each text file changes' },
  'fail-on-change': {},
  limit: { short: 'l' },
  resume: { help: 'Continue the last unfinished run, without repeating its finished tasks' },
  history: {},
  undo: {},
  'known-hosts': {},
  'accept-new-host-keys': {},
  format: {},
  report: {},
  'log-file': {},
  'log-level': { short: undefined },
  quiet: { help: 'Show only what the tasks print, warnings and errors' },
  help: {},
  version: {},
};

export const PLAYBOOK_FLAGS: Flag[] = [
  { ...INVENTORY_FLAG, alias: 'inventory-file' },
  { name: 'extra-vars', short: 'e', value: 'VARS', help: 'Set variables: NAME=VALUE words, JSON, YAML or @FILE' },
  { name: 'tags', short: 't', value: 'TAGS', help: 'Run only the tasks with these tags' },
  { name: 'skip-tags', value: 'TAGS', help: 'Leave out the tasks with these tags' },
  { name: 'user', short: 'u', value: 'USER', help: 'Log in as this user' },
  { name: 'private-key', alias: 'key-file', value: 'FILE', help: 'Log in with this key' },
  { name: 'ask-pass', short: 'k', help: 'Ask for the password to log in with' },
  { name: 'connection', short: 'c', value: 'KIND', choices: ['ssh', 'local'], help: 'How to reach the hosts' },
  { name: 'become', short: 'b', help: 'Run tasks under sudo' },
  { name: 'become-user', value: 'USER', help: 'The user to become, in place of root' },
  { name: 'ask-become-pass', short: 'K', help: "Ask for sudo's password" },
  { name: 'ask-vault-pass', alias: 'ask-vault-password', help: 'Ask for the Vault password, once it is needed' },
  { name: 'forks', short: 'f', value: 'COUNT', help: 'Work on this many hosts at once, in place of 5' },
  { name: 'force-handlers', help: 'Run handlers on a host that has failed, too' },
  { name: 'list-tasks', help: 'Show the tasks that would be tried, and run nothing' },
  { name: 'list-tags', help: 'Show the tags of each play, and run nothing' },
  { name: 'list-hosts', help: 'Show the hosts of each play, and run nothing' },
  { name: 'verbose', short: 'v', help: "Show each task's result, as --log-level debug does" },
  ...RUN_FLAGS.flatMap((flag) => (Object.hasOwn(SHARED, flag.name) ? { ...flag, ...SHARED[flag.name] } : [])),
];
