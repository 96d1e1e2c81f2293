import type { Operation } from '../definition.ts';
import code from './run.sh';

const onlyWith = { field: 'state', values: ['present', ''] };

export default {
  summary: 'Make an account, alter it, or remove it.',
  details: [
    'What a step leaves out stays as it is. `absent` keeps the home, removes the group of the same name if nobody else ' +
      'is in it, and refuses root and the login user. A new `home` does not move the files of the old one.',
    "It uses shadow's tools, such as `useradd`. On a BusyBox system without them, it edits the account files under " +
      "BusyBox's own lock.",
  ],
  fields: {
    name: { type: 'text', required: true, help: "The account's name." },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
    system: { type: 'boolean', help: "A new account gets a number from the system's range." },
    uid: { type: 'integer', range: [0, 4_294_967_294], onlyWith, help: 'Its number.' },
    group: {
      type: 'text',
      onlyWith,
      help: 'Its main group, by name or number. A new account gets one of its own name by default.',
    },
    groups: { type: 'list', onlyWith, help: 'Groups that it is added to.' },
    remove_groups: { type: 'list', onlyWith, help: 'Groups that it is taken out of.' },
    shell: { type: 'text', onlyWith, help: 'Its login shell.' },
    home: { type: 'text', onlyWith, help: 'Its home, as an absolute path.' },
    create_home: {
      type: 'boolean',
      onlyWith,
      help: 'Whether a missing home is made. By default it is when the step has `home` or `keys`, or adds an account that is not `system`.',
    },
    comment: { type: 'text', onlyWith, help: 'Its full name.' },
    password_hash: {
      type: 'secret',
      onlyWith,
      help: 'As `openssl passwd -6` prints it, or `!` for no password. One that is written here is masked, but travels in a bundle; a secret input does not.',
    },
    keys: { type: 'list', onlyWith, help: 'Lines for `~/.ssh/authorized_keys`. One with the same key is replaced.' },
    exclusive_keys: { type: 'boolean', onlyWith, help: 'Remove all other keys. It refuses to remove every key.' },
  },
  shortForm: 'name',
  result: {},
  traits: { reportsChanges: true },
  forecast: () => ({ programs: ['useradd|busybox'], provides: ['users'] }),
  code,
} satisfies Operation;
