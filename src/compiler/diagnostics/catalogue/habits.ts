/** What Ansible and Python call the values that expressions have too. */
export const ANSIBLE_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    inventory_hostname: 'host.name',
    inventory_hostname_short: 'host.name',
    ansible_host: 'host.address',
    ansible_port: 'host.port',
    group_names: 'host.tags',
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
  ['copy upload put synchronize', 'upload with `sftp_copy`, which takes `source` and `destination`'],
  ['fetch download get', 'download with `sftp_fetch`, which takes `source` and `destination`'],
  ['template', 'render with `write`, which takes `template`, `destination` and, for a host, `remote`'],
  ['listen', 'name each task or sequence in `notify`, or gather them in one sequence'],
  ['check_mode', 'set `read_only` to true on a command that --check may run'],
  ['failed_when', 'give the command `ok_codes`, or `capture` its output and `assert` on that'],
  ['delegate_to local_action', 'a `local` step runs on this machine; `hosts` sends a step to another host'],
  ['run_once', 'put the step outside the one that has `hosts`, or give it `hosts` that names one host'],
  ['delay', '`delay` belongs inside `retry`, beside `attempts`'],
  ['no_log', 'mark the input or the `capture` as `secret`, and it is masked wherever it shows'],
  ['pause sleep wait_for', 'run `sleep` in a command, or `retry` a command that tests for what you wait for'],
  ['include_tasks import_tasks include_role', 'share steps as a `sequence`, from a `parent` file if need be'],
  [
    'apt yum dnf package pip service systemd lineinfile unarchive git cron',
    'scc has no such action: run the command with `remote_sudo`, or use `write` or `file`',
  ],
];

const FILE_HABITS: [keys: string, advice: string][] = [
  ['become', 'there is no switch for the whole file: put `sudo` on a step that holds the others'],
  ['handlers', 'a handler is one of the `tasks` or `sequences`, which a step names in `notify`'],
  ['gather_facts', 'scc gathers no facts: remove it, and `capture` what you need from a command'],
  ['roles', 'share steps as `sequences`, from a `parent` file if need be'],
  ['remote_user user', 'the login is `username`, under `credentials`'],
  ['vars_files', 'name a file of variables as `parent`, or give it to a run with --var-file'],
];

const adviceFrom =
  (habits: typeof STEP_HABITS) =>
  (key: string): string | undefined =>
    habits.find(([keys]) => keys.split(' ').includes(key))?.[1];

export const stepHabit = adviceFrom(STEP_HABITS);
export const fileHabit = adviceFrom(FILE_HABITS);

export const PLAYBOOK_HELP = 'this looks like an Ansible playbook, which scc does not read: see docs/from-ansible.md';
