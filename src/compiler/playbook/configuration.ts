// ansible.cfg, and the variables of the environment that stand for its search paths.

import { homedir } from 'node:os';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import type { SourceText } from '../../files/documents/source.ts';
import { expandHome } from '../../files/home.ts';
import { booleanOf } from '../../playbook/modules/options.ts';
import { USUAL_FORKS } from '../../playbook/variables/magic.ts';
import type { Span } from '../../program/index.ts';
import { ignoredConfiguration } from '../diagnostics/catalogue/playbooks.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { PlayFolders } from './folders.ts';

export interface PlayConfiguration {
  rolePaths: string[];
  /** Folders named `ansible_collections`. */
  collectionPaths: string[];
  /** Absolute. They must not travel. */
  inventories: string[];
  secretFiles: string[];
  managed?: string;
}

interface ConfiguredSetting {
  name: string;
  value: string;
  at: Span;
}

const ROLE_PATHS = '~/.ansible/roles:/usr/share/ansible/roles:/etc/ansible/roles';
const COLLECTION_PATHS = '~/.ansible/collections:/usr/share/ansible/collections';
/** Where the package `ansible` of Debian and its kin has its collections. */
const PACKAGED_COLLECTIONS = '/usr/lib/python3/dist-packages';

const IN_PLAY = 'write it in the play';

/** Those that change what a playbook does, with the value at which they do not, and the way round. */
const UNHONOURED: Record<string, [usual: string | boolean | undefined, help: string]> = {
  action_plugins: [undefined, 'plugins are Python, which scc cannot run'],
  any_errors_fatal: [false, IN_PLAY],
  ask_pass: [false, 'run with -k'],
  become: [false, `${IN_PLAY}, or run with -b`],
  become_ask_pass: [false, 'run with -K'],
  become_exe: ['sudo', 'tasks run under plain sudo'],
  become_flags: ['-H -S -n', 'tasks run under plain sudo'],
  become_method: ['sudo', 'tasks run under plain sudo'],
  become_password_file: [undefined, 'run with -K, or set SCC_SUDO_PASSWORD'],
  become_user: ['root', IN_PLAY],
  connection_password_file: [undefined, 'run with -k, or set SCC_PASSWORD'],
  error_on_missing_handler: [true, 'a handler that nothing defines is always a fault'],
  error_on_undefined_vars: [true, 'give the variable a fallback with `| default(…)`'],
  executable: ['/bin/sh', 'give `shell` the option `executable`'],
  fact_caching: ['memory', 'facts last for one run; gather them in an earlier play'],
  fact_path: ['/etc/ansible/facts.d', IN_PLAY],
  filter_plugins: [undefined, 'plugins are Python, which scc cannot run'],
  force_handlers: [false, IN_PLAY],
  gather_subset: ['all', IN_PLAY],
  hash_behaviour: ['replace', 'a variable replaces a weaker one whole; merge tables with `combine`'],
  host_key_checking: [true, "hosts' keys are checked; see docs/connections.md"],
  host_pattern_mismatch: ['warning', 'a pattern that matches no host is a warning'],
  inject_facts_as_vars: [true, 'facts are there under both spellings'],
  inventory: [undefined, 'run with -i'],
  jinja2_extensions: [undefined, 'docs/templates.md#jinja says which statements there are'],
  jinja2_native: [false, 'templates give what they give in Ansible without it'],
  library: [undefined, 'modules are Python, which scc cannot run'],
  lookup_plugins: [undefined, 'plugins are Python, which scc cannot run'],
  no_log: [false, IN_PLAY],
  playbook_vars_root: ['top', '`group_vars` and `host_vars` are read beside each play'],
  precedence: [undefined, "groups' variables rank in Ansible's usual order"],
  private_key_file: [undefined, 'run with --private-key'],
  private_role_vars: [false, 'use `include_role`, whose variables are private'],
  remote_port: ['22', 'set `ansible_port` in the inventory'],
  remote_user: [undefined, `${IN_PLAY}, or run with -u`],
  run: [undefined, 'run with --tags'],
  skip: [undefined, 'run with --skip-tags'],
  ssh_args: [undefined, 'set `ansible_ssh_common_args` in the inventory, or use ssh_config'],
  ssh_common_args: [undefined, 'set `ansible_ssh_common_args` in the inventory, or use ssh_config'],
  ssh_executable: ['ssh', 'the `ssh` on PATH is used where one is needed'],
  ssh_extra_args: [undefined, 'set `ansible_ssh_common_args` in the inventory, or use ssh_config'],
  strategy: ['linear', IN_PLAY],
  task_timeout: ['0', 'write `timeout` in the play'],
  test_plugins: [undefined, 'plugins are Python, which scc cannot run'],
  transport: ['smart', 'write `connection` in the play'],
  vars_plugins: [undefined, 'plugins are Python, which scc cannot run'],
  vault_identity_list: [undefined, 'run with --vault-password-file'],
  vault_password_file: [undefined, 'run with --vault-password-file'],
};

export function readConfiguration(folders: PlayFolders, diagnostics: Diagnostics): PlayConfiguration {
  const { env } = process;
  const file = findConfiguration(folders);
  const report = diagnostics.report.bind(diagnostics);
  const source = file === undefined ? undefined : folders.read(relative(folders.root, file), undefined, report);
  const settings = source ? settingsIn(source) : [];
  for (const { name, value, at } of settings) {
    const help = adviceFor(name, value);
    if (help) diagnostics.report(ignoredConfiguration(name, help), at);
  }
  const configured = (...names: string[]): string | undefined =>
    settings.find(({ name }) => names.includes(name))?.value;
  const base = dirname(file ?? '.');
  /** A path that was written relative keeps its place beside the playbook, so that `../roles` is the same in a bundle. */
  const searched = (fromEnv: string | undefined, fromFile: string, below = ''): string[] =>
    (fromEnv ?? fromFile).split(':').flatMap((written) => {
      const named = expandHome(written.trim());
      const path = resolve(fromEnv === undefined ? base : folders.cwd, named, named.endsWith(below) ? '' : below);
      if (!named || !folders.isFolder(path)) return [];
      return isAbsolute(named) ? folders.adopt(path) : relative(folders.root, path) || '.';
    });
  const files = (list = ''): string[] =>
    list.split(',').flatMap((each) => (each.trim() ? resolve(base, expandHome(each.trim().replace(/^\w+@/, ''))) : []));
  const collections = configured('collections_path', 'collections_paths') ?? COLLECTION_PATHS;
  return {
    rolePaths: searched(env.ANSIBLE_ROLES_PATH, configured('roles_path') ?? ROLE_PATHS),
    collectionPaths: [
      ...searched(undefined, join(folders.root, 'collections'), 'ansible_collections'),
      ...searched(env.ANSIBLE_COLLECTIONS_PATH ?? env.ANSIBLE_COLLECTIONS_PATHS, collections, 'ansible_collections'),
      ...searched(undefined, PACKAGED_COLLECTIONS, 'ansible_collections'),
    ],
    managed: configured('ansible_managed')?.replace(/^(["'])(.*)\1$/, '$2'),
    inventories: files(configured('inventory')),
    secretFiles: [
      ...['vault_password_file', 'vault_identity_list', 'become_password_file', 'connection_password_file'].flatMap(
        (name) => files(configured(name)),
      ),
      ...(env.ANSIBLE_VAULT_PASSWORD_FILE ? [resolve(folders.cwd, expandHome(env.ANSIBLE_VAULT_PASSWORD_FILE))] : []),
    ],
  };
}

/** Where Ansible looks, and also beside the playbook. */
function findConfiguration({ cwd, root, isFile }: PlayFolders): string | undefined {
  const { ANSIBLE_CONFIG: given } = process.env;
  const named = given ? [resolve(cwd, expandHome(given)), resolve(cwd, expandHome(given), 'ansible.cfg')] : [];
  const near = [cwd, root].map((folder) => join(folder, 'ansible.cfg'));
  return [...named, ...near, join(homedir(), '.ansible.cfg'), '/etc/ansible/ansible.cfg'].find(isFile);
}

function settingsIn(source: SourceText): ConfiguredSetting[] {
  return [...source.text.matchAll(/^(\w+)[ \t]*[=:](.*)$/gm)].map(({ 1: name = '', 2: value = '', index }) => ({
    name: name.toLowerCase(),
    value: value.replace(/\s;.*/, '').trim(),
    at: source.span(index, index + name.length),
  }));
}

function adviceFor(name: string, value: string): string | undefined {
  if (name === 'gathering') return value === 'explicit' ? 'write `gather_facts: false` in the play' : undefined;
  // More hosts at once would only be quicker, while fewer may be what keeps a service up.
  if (name === 'forks') return Number(value) < USUAL_FORKS ? 'run with --forks' : undefined;
  const [usual, help] = (Object.hasOwn(UNHONOURED, name) && UNHONOURED[name]) || [];
  // scc keeps its connections open by itself.
  const meant = name === 'ssh_args' ? value.replace(/-o\s*Control\w+=\S+|-C\b/g, '').trim() : value;
  const isUsual = meant === '' || (typeof usual === 'boolean' ? booleanOf(meant) : meant) === usual;
  return isUsual || (name === 'transport' && value === 'ssh') ? undefined : help;
}
