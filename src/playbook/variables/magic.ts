// The variables that Ansible sets itself.
import { randomBytes } from 'node:crypto';
import { Dict, type JinjaValue } from '../../jinja/values/value.ts';
import { LOCAL_PYTHON } from '../hosts/inventory.ts';

/** What the command line has said. */
export interface PlayFlags {
  isCheck?: boolean;
  isDiff?: boolean;
  tags?: string[];
  skipTags?: string[];
  limit?: string;
  forks?: number;
  user?: string;
  privateKey?: string;
}

export const USUAL_FORKS = 5;

/** An option with this value is left out. No host can know it beforehand. */
export const OMIT = `__omit_place_holder__${randomBytes(20).toString('hex')}`;

/** The version whose behaviour scc has. */
const VERSION = { string: '2.14.18', full: '2.14.18', major: 2n, minor: 14n, revision: 18n };

/** Those that are the same all through a run. */
export function runVariables(flags: PlayFlags, sources: string[], settingsFile?: string): Map<string, JinjaValue> {
  const variables = new Map<string, JinjaValue>([
    ['omit', OMIT],
    ['ansible_version', new Dict(Object.entries(VERSION))],
    ['ansible_check_mode', flags.isCheck ?? false],
    ['ansible_diff_mode', flags.isDiff ?? false],
    ['ansible_forks', BigInt(flags.forks ?? USUAL_FORKS)],
    ['ansible_verbosity', 0n],
    ['ansible_run_tags', flags.tags?.length ? flags.tags : ['all']],
    ['ansible_skip_tags', flags.skipTags ?? []],
    ['ansible_inventory_sources', sources],
    ['ansible_config_file', settingsFile ?? null],
    ['ansible_playbook_python', LOCAL_PYTHON],
  ]);
  return flags.limit === undefined ? variables : variables.set('ansible_limit', flags.limit);
}

const OTHER_NAMES = `
  ansible_limit playbook_dir groups group_names hostvars vars ansible_facts ansible_search_path
  inventory_hostname inventory_hostname_short inventory_dir inventory_file
  ansible_play_name ansible_play_hosts ansible_play_hosts_all ansible_play_batch play_hosts
  role_name role_path role_names ansible_role_name ansible_role_names ansible_play_role_names ansible_dependent_role_names
  ansible_parent_role_names ansible_parent_role_paths ansible_collection_name
  ansible_host ansible_ssh_host ansible_user ansible_ssh_user ansible_port ansible_connection ansible_timeout
  ansible_loop ansible_loop_var ansible_index_var ansible_failed_task ansible_failed_result
  ansible_managed template_host template_uid template_path template_fullpath template_destpath template_mtime template_run_date
  lookup query q now undef`;

export const MAGIC_NAMES = new Set([...runVariables({}, []).keys(), ...OTHER_NAMES.trim().split(/\s+/)]);

/** Whether a template may find this name although nothing in the playbook or the inventory sets it. */
export const isMagicVariable = (name: string): boolean => MAGIC_NAMES.has(name);
