/** What Ansible and Python call the values that expressions have too. */
export const ANSIBLE_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    inventory_hostname: 'host.name',
    inventory_hostname_short: 'host.name',
    ansible_host: 'host.address',
    ansible_port: 'host.port',
    group_names: 'host.tags',
    ansible_facts: 'facts',
    ansible_os_family: 'facts.os.family',
    ansible_distribution: 'facts.os.id',
    ansible_distribution_version: 'facts.os.version',
    ansible_distribution_release: 'facts.os.codename',
    ansible_architecture: 'facts.arch',
    ansible_kernel: 'facts.kernel',
    ansible_hostname: 'facts.hostname',
    ansible_fqdn: 'facts.fqdn',
    ansible_processor_vcpus: 'facts.cpus',
    ansible_memtotal_mb: 'facts.memory_mb',
    ansible_all_ipv4_addresses: 'facts.addresses',
    ansible_default_ipv4: 'facts.addresses',
    groups: 'inventory("GROUP")',
    ansible_mounts: 'facts.mounts',
    ansible_pkg_mgr: 'facts.package_manager',
    ansible_service_mgr: 'facts.init',
    True: 'true',
    False: 'false',
    None: 'null',
  }),
);

export const COMMAND_HELP = 'a command goes under `remote` for a host, `remote_sudo` for root there, or `local`';

/** By what to write instead, the keys that other tools have in a step and that no renaming would mend. */
const STEP_HABITS: [keys: string, advice: string][] = [
  ['shell command run cmd raw', COMMAND_HELP],
  ['script', 'a script is a field of a command: `remote` or `local`, with `script` inside it'],
  ['become', 'set `sudo` to true on the step'],
  ['become_user sudo_user', "set `sudo` on the step to the user's name"],
  ['copy upload put', 'upload with `sftp_copy`, which takes `source` and `destination`'],
  ['synchronize', 'upload with `sftp_copy`, which takes `source`, `destination` and `delete`'],
  ['fetch get', 'bring a file from a host with `sftp_fetch`, which takes `source` and `destination`'],
  ['template', 'render with `write`, which takes `template`, `destination` and, for a host, `remote`'],
  ['block', 'write `steps`, which holds other steps'],
  ['listen', 'name each task or sequence in `notify`, or gather them in one sequence'],
  ['check_mode', 'set `read_only` to true on a command that --check may run'],
  ['failed_when', 'give the command `ok_codes`, or `capture` its output and `assert` on that'],
  ['delegate_to local_action', 'a `local` step runs on this machine; `delegate` sends a step to another host'],
  ['run_once', 'set `once` to true'],
  ['delay', '`delay` belongs inside `retry`, beside `attempts`'],
  ['no_log', 'mark the input or the `capture` as `secret`, and it is masked wherever it shows'],
  ['pause sleep', 'to wait for a port, a path or a URL, use `wait_for`; else run `sleep` in a command'],
  ['include_tasks import_tasks include_role', 'share steps as a `sequence`, from a file under `imports` if need be'],
  ['meta', 'a step with `flush` set to true runs the handlers that are due'],
  ['setup package_facts service_facts', 'read `facts`, as in `facts.os.family`, and what is read is gathered'],
  ['apt yum dnf apk', 'use `package`, which takes a name or a list, or `name` and `state`'],
  ['apt_repository deb822_repository yum_repository rpm_key', 'use `repository`, with `name`, `url` and `key`'],
  ['systemd systemd_service', 'use `service`, which takes `name`, `state` and `enabled`'],
  ['lineinfile', 'use `edit`, with `path`, `line` and `match`'],
  ['blockinfile', 'use `edit`, with `path`, `block` and `marker`'],
  ['replace', 'use `edit`, with `path`, `replace` and `with`'],
  ['ini_file', 'use `edit`, with `path`, and `section`, `key` and `value` under `ini`'],
  ['get_url', 'use `download`, which takes `url`, `destination` and `sha256`'],
  ['slurp', 'use `read`, with `path`, and `capture` its text'],
  ['authorized_key', 'use `user`, with `name` and `keys`'],
  ['deploy_helper', 'use `release`, which takes `source` and `root`'],
  ['alternatives', 'use `alternative`, which takes `name`, `path` and `link`'],
  ['apache2_module', 'use `apache_module`, with `name`'],
  ['dpkg_selections', 'use `package_selection`, with `name` and `selection`'],
  ['locale_gen', 'use `locale`, with `name`'],
  ['modprobe', 'use `kernel_module`, with `name`'],
  ['openssh_keypair', 'use `ssh_key`, with `path`'],
  ['npm', 'run the command with `remote`, and say with `creates` or `unless` when it is not needed'],
];

/** By action, the fields of Ansible's modules that have another name or place here. */
const FIELD_HABITS: Record<string, [keys: string, advice: string][]> = {
  file: [
    ['src', 'what a link points to is `target`'],
    ['recurse', 'write `recursive`'],
  ],
  edit: [
    ['regexp', 'the pattern is `match` beside `line`, or `replace` beside `with`'],
    ['insertafter', 'write `after`'],
    ['insertbefore', 'write `before`'],
    ['backup', 'set `history` to true in the file, and --undo brings the old text back'],
  ],
  package: [
    ['update_cache cache_valid_time', 'the lists are fetched when they are too old; `refresh` set to true always does'],
    ['deb', 'name the package, and give `from` a local folder that holds its file'],
  ],
  service: [['daemon_reload', 'remove it: unit files that have changed are loaded first']],
  user: [
    ['password', 'write `password_hash`'],
    ['append', 'remove it: `groups` only adds, and `remove_groups` takes away'],
  ],
  cron: [
    ['job', 'write `command`'],
    ['minute hour day month weekday special_time', 'write one `schedule`, such as "30 2 * * *" or "@daily"'],
  ],
  unarchive: [
    ['remote_src', 'write `remote`'],
    ['creates', 'remove it: only the files that differ are unpacked'],
  ],
  download: [['checksum', 'write `sha256`']],
  git: [
    ['repo', 'write `url`'],
    ['version', 'write `revision`'],
  ],
  find: [
    ['recurse', 'write `recursive`'],
    ['file_type', 'write `type`'],
    ['age', 'write `older_than`'],
  ],
  mount: [
    ['fstype', 'write `type`'],
    ['opts', 'write `options`'],
  ],
};

const FILE_HABITS: [keys: string, advice: string][] = [
  ['become', 'there is no switch for the whole file: put `sudo` on a step that holds the others'],
  ['handlers', 'a handler is one of the `tasks` or `sequences`, which a step names in `notify`'],
  ['gather_facts', 'remove it: the `facts` that a scenario reads are gathered, and no others'],
  ['roles', 'share steps as `sequences`, from a file under `imports` if need be'],
  ['remote_user user', 'the login is `username`, under `credentials`'],
  ['vars_files', 'name a file of variables as `parent`, or give it to a run with --var-file'],
];

const adviceFrom =
  (habits: typeof STEP_HABITS) =>
  (key: string): string | undefined =>
    habits.find(([keys]) => keys.split(' ').includes(key))?.[1];

export const stepHabit = adviceFrom(STEP_HABITS);
export const fileHabit = adviceFrom(FILE_HABITS);
export const fieldHabit = (action: string, key: string): string | undefined =>
  adviceFrom(FIELD_HABITS[action] ?? [])(key);

export const PLAYBOOK_HELP =
  'this looks like an Ansible playbook, which is compiled alone, from a file: see docs/from-ansible.md';
