import { RunError } from '../../../values/errors.ts';
import type {
  ModuleHost,
  ModuleOption,
  ModuleOptions,
  ModuleResult,
  OperationValues,
  PlayModule,
} from '../definition.ts';
import { expandPath } from '../files/looks/path.ts';
import { type HostAccount, lookAtAccount, numberOfGroup } from './accounts.ts';
import { askSystem, linesOf } from './look.ts';

/** To the operation, this stands for a field that is to be empty. */
const BLANK = ' ';
/** Of the year 9999. */
const LAST_SECOND = 253_402_300_799;

/** These are for macOS, the BSDs and Solaris, and Ansible too gives them no effect on Linux. */
const OF_OTHER_SYSTEMS: Record<string, ModuleOption> = {
  hidden: { type: 'boolean' },
  login_class: { type: 'text' },
  authorization: { type: 'text' },
  profile: { type: 'text' },
  role: { type: 'text' },
};

export const user: PlayModule = {
  options: {
    name: { type: 'text', aliases: ['user'], isRequired: true },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    system: { type: 'boolean', default: false },
    uid: { type: 'integer' },
    non_unique: { type: 'boolean' },
    group: { type: 'text' },
    groups: { type: 'list' },
    append: { type: 'boolean', default: false },
    comment: { type: 'text' },
    shell: { type: 'text' },
    home: { type: 'path' },
    create_home: { type: 'boolean', aliases: ['createhome'], default: true },
    move_home: { type: 'boolean', default: false },
    skeleton: { type: 'text' },
    umask: { type: 'text' },
    password: { type: 'text', isSecret: true },
    update_password: { type: 'text', choices: ['always', 'on_create'], default: 'always' },
    password_lock: { type: 'boolean' },
    password_expire_min: { type: 'integer' },
    password_expire_max: { type: 'integer' },
    expires: { type: 'float' },
    generate_ssh_key: { type: 'boolean' },
    ssh_key_type: { type: 'text', default: 'rsa' },
    ssh_key_bits: { type: 'integer' },
    ssh_key_file: { type: 'path' },
    ssh_key_comment: { type: 'text' },
    remove: { type: 'boolean', default: false },
    force: { type: 'boolean', default: false },
    ...OF_OTHER_SYSTEMS,
  },
  lacks: { local: false, seuser: undefined, ssh_key_passphrase: '' },
  operations: ['user', 'ssh_key'],
  differs: "It is for Linux. It never removes root, the login user, or a home that is not the account's own.",
  async run(options, host) {
    const [name = '', state = ''] = ['name', 'state'].map(options.text);
    if (state === 'absent') {
      const [force = false, remove = false] = ['force', 'remove'].map(options.flag);
      const { changed } = await host.operate('user', { name, state, force, remove_home: remove });
      return { changed, name, state, ...(changed && { force, remove }) };
    }
    const before = await lookAtAccount(host, name);
    const { changed } = await host.operate('user', {
      name,
      group: options.text('group') || (before ? undefined : await groupForNewAccount(host, name)),
      ...identityFields(options, before),
      ...(await homeFields(options, host, before)),
      ...passwordFields(options, host, before),
    });
    const account = changed && !host.isCheck ? await lookAtAccount(host, name) : before;
    if (!account) return { changed };
    const key = options.flag('generate_ssh_key') ? await settleKey(options, host, account) : {};
    // An account with no password is never unlocked, and Ansible counts each try as a change.
    const staysLocked = options.flag('password_lock') === false && before?.password === '!';
    return {
      ...resultOf(options, account, !before),
      ...key,
      changed: changed || staysLocked || Boolean(key.changed),
    };
  },
};

const groupsIn = (options: ModuleOptions): string[] | undefined =>
  options
    .texts('groups')
    ?.flatMap((item) => item.split(','))
    .map((name) => name.trim())
    .filter(Boolean);

/** Ansible does not take a group of the account's name for its own, if that is there already. */
async function groupForNewAccount(host: ModuleHost, name: string): Promise<string | undefined> {
  if ((await numberOfGroup(host, name)) === undefined) return undefined;
  return (await askSystem(host, 'common_group')).trim() || undefined;
}

function identityFields(options: ModuleOptions, account?: HostAccount): OperationValues {
  const groups = groupsIn(options);
  const leaves = groups && !options.flag('append') ? (account?.groups ?? []) : [];
  const comment = options.text('comment');
  return {
    system: options.flag('system'),
    uid: options.number('uid'),
    shared_uid: options.flag('non_unique'),
    groups,
    remove_groups: leaves
      .filter(({ name, gid }) => !groups?.includes(name) && !groups?.includes(gid))
      .map(({ name }) => name),
    comment: comment === '' ? account && BLANK : comment,
    shell: options.text('shell') === '' ? BLANK : options.text('shell'),
  };
}

async function homeFields(options: ModuleOptions, host: ModuleHost, account?: HostAccount): Promise<OperationValues> {
  const [written, umask] = ['home', 'umask'].map(options.text);
  const home = written ? await expandPath(host, written) : undefined;
  if (umask && !/^[0-7]{1,4}$/.test(umask)) throw new RunError('`umask` must be in octal, such as "027"');
  return {
    // usermod drops a slash at the end.
    home: account && home !== account.home ? home?.replace(/(?<=.)\/+$/, '') : home,
    create_home: options.flag('create_home'),
    move_home: options.flag('move_home'),
    skeleton: options.text('skeleton') || undefined,
    home_mode: umask ? (0o777 & ~Number.parseInt(umask, 8)).toString(8).padStart(4, '0') : undefined,
  };
}

function passwordFields(options: ModuleOptions, host: ModuleHost, account?: HostAccount): OperationValues {
  const password = options.text('password');
  if (password && !/^(?:[$!*]|[\w./]{13}$)/.test(password))
    host.warn('`password` must be a hash, and this seems to be none');
  const unlocked = (text: string): string => text.replace(/^!+/, '');
  const isSet =
    password !== undefined &&
    (!account || (options.text('update_password') === 'always' && unlocked(account.password) !== unlocked(password)));
  const limit = (name: string, spell: (value: number) => string, none: string): string | undefined => {
    const value = options.number(name);
    return value === undefined ? undefined : value < 0 ? none : spell(value);
  };
  return {
    raw_password: isSet ? password || BLANK : undefined,
    locked: options.flag('password_lock'),
    expires: limit(
      'expires',
      (seconds) => new Date(Math.min(seconds, LAST_SECOND) * 1000).toISOString().slice(0, 10),
      'never',
    ),
    password_min_days: limit('password_expire_min', String, 'none'),
    password_max_days: limit('password_expire_max', String, 'none'),
  };
}

async function settleKey(
  options: ModuleOptions,
  host: ModuleHost,
  { uid, gid, home }: HostAccount,
): Promise<ModuleResult> {
  const type = options.text('ssh_key_type');
  const file = await expandPath(host, options.text('ssh_key_file') || `.ssh/id_${type}`);
  const path = file.startsWith('/') ? file : `${home}/${file}`;
  const [hostName] = linesOf(await askSystem(host, 'host_names'));
  const { changed, fields } = await host.operate('ssh_key', {
    path,
    type,
    bits: options.number('ssh_key_bits') || undefined,
    comment: options.text('ssh_key_comment') || `ansible-generated on ${hostName}`,
    owner: `${uid}:${gid}`,
    force: options.flag('force'),
  });
  return {
    changed,
    ssh_key_file: path,
    ssh_public_key: fields.public_key ?? null,
    ssh_fingerprint: fields.fingerprint ?? '',
  };
}

function resultOf(
  options: ModuleOptions,
  { uid, gid, comment, home, shell }: HostAccount,
  isNew: boolean,
): ModuleResult {
  const echoed = isNew ? ['system', 'create_home'] : ['append', 'move_home'];
  return {
    name: options.text('name') ?? '',
    state: 'present',
    uid,
    group: gid,
    comment,
    home,
    shell,
    ...Object.fromEntries(echoed.map((name) => [name, Boolean(options.flag(name))])),
    ...(options.all.has('groups') && { groups: options.texts('groups')?.join(',') }),
    ...(options.all.has('password') && { password: 'NOT_LOGGING_PASSWORD' }),
  };
}
