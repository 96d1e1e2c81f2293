import type { Operation } from '../definition.ts';
import code from './run.sh';

const onlyWith = { field: 'state', values: ['present', ''] };
const WHILE_ABSENT = { field: 'state', values: ['absent'] };

export default {
  summary: 'Make an account, alter it, or remove it.',
  details: [
    'What a step leaves out stays as it is. `absent` removes the group of the same name if nobody else is in it, and ' +
      'refuses root and the login user.',
    "It uses shadow's tools, such as `useradd`. On a BusyBox system without them, it edits the account files under " +
      "BusyBox's own lock.",
  ],
  fields: {
    name: { type: 'text', required: true, help: "The account's name." },
    state: { type: 'text', choices: ['present', 'absent'], help: 'Present by default.' },
    system: { type: 'boolean', help: "A new account gets a number from the system's range." },
    uid: { type: 'integer', range: [0, 4_294_967_294], onlyWith, help: 'Its number.' },
    shared_uid: { type: 'boolean', onlyWith, help: 'Another account may have the same `uid`.' },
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
    move_home: { type: 'boolean', onlyWith, help: 'Move the old home to a new `home` that does not exist yet.' },
    skeleton: { type: 'path', onlyWith, help: 'What a new home starts as; `/etc/skel` by default.' },
    home_mode: { type: 'mode', onlyWith, help: "Of a new home. By default the host's own setting." },
    comment: { type: 'text', onlyWith, help: 'Its full name.' },
    password_hash: {
      type: 'secret',
      onlyWith,
      help: 'As `openssl passwd -6` prints it, or `!` for no password. One that is written here is masked, but travels in a bundle; a secret input does not.',
    },
    raw_password: {
      type: 'secret',
      onlyWith,
      help: 'In place of `password_hash`: any text for that field of `/etc/shadow`. A blank leaves it empty.',
    },
    locked: { type: 'boolean', onlyWith, help: 'Whether its password is locked, by a `!` before the hash.' },
    expires: { type: 'text', onlyWith, help: 'The day on which the account ends, such as "2030-01-31", or `never`.' },
    password_min_days: { type: 'text', onlyWith, help: 'The fewest days between changes of the password, or `none`.' },
    password_max_days: { type: 'text', onlyWith, help: 'The most days that a password lasts, or `none`.' },
    keys: { type: 'list', onlyWith, help: 'Lines for `~/.ssh/authorized_keys`. One with the same key is replaced.' },
    exclusive_keys: { type: 'boolean', onlyWith, help: 'Remove all other keys. It refuses to remove every key.' },
    remove_home: { type: 'boolean', onlyWith: WHILE_ABSENT, help: 'Remove its home and its mail too.' },
    force: { type: 'boolean', onlyWith: WHILE_ABSENT, help: 'Remove it even while it has processes.' },
  },
  shortForm: 'name',
  result: {},
  traits: { reportsChanges: true },
  looksAhead: { unless: [] },
  forecast: () => ({ programs: ['useradd|busybox'], provides: ['users'] }),
  code,
} satisfies Operation;
