// The keywords of plays, blocks, roles and tasks: which of them a run honours, and which it lacks.
import { str } from '../jinja/values/print.ts';
import type { JinjaValue } from '../jinja/values/value.ts';

/** An `include` is an `include_tasks` or an `include_role`. Imports take the keywords of a task. */
export type KeywordOwner = 'play' | 'role' | 'block' | 'task' | 'handler' | 'include';

export interface PlayKeyword {
  on: KeywordOwner[];
  /** scc does not honour it. This says what to do instead. */
  lacks?: string;
  /** The only values that scc honours. */
  honours?: string[];
  /** Values that scc does not honour. */
  lacksValues?: string[];
  /** Its text is an expression without braces. */
  isCondition?: true;
  /** It takes true or false. */
  isSwitch?: true;
}

const TASKS: KeywordOwner[] = ['task', 'handler'];
const REPEATED: KeywordOwner[] = [...TASKS, 'include'];
const IN_PLAYS: KeywordOwner[] = ['role', 'block', ...TASKS];
const ALL: KeywordOwner[] = ['play', ...IN_PLAYS];
const PLAY: PlayKeyword = { on: ['play'] };

/** Beside these there are `with_LOOKUP`, which goes where `loop` does, and the keys that have a field of their own. */
export const KEYWORDS: Record<string, PlayKeyword> = {
  any_errors_fatal: { on: ALL, isSwitch: true },
  async: { on: TASKS },
  become: { on: ALL, isSwitch: true },
  become_exe: { on: ALL, honours: ['sudo'] },
  become_flags: { on: ALL, lacks: 'leave it out: tasks run under plain sudo' },
  become_method: { on: ALL, honours: ['sudo', 'ansible.builtin.sudo'] },
  become_user: { on: ALL },
  changed_when: { on: TASKS, isCondition: true },
  check_mode: { on: ALL, isSwitch: true },
  collections: { on: [...ALL, 'include'] },
  connection: {
    on: ALL,
    honours: ['local', 'ssh', 'smart', 'paramiko', 'ansible.builtin.local', 'ansible.builtin.ssh'],
  },
  debugger: { on: [...ALL, 'include'], honours: ['never'] },
  delay: { on: TASKS },
  delegate_facts: { on: IN_PLAYS, isSwitch: true },
  delegate_to: { on: IN_PLAYS },
  diff: { on: ALL, isSwitch: true },
  environment: { on: ALL },
  fact_path: PLAY,
  failed_when: { on: TASKS, isCondition: true },
  force_handlers: { ...PLAY, isSwitch: true },
  gather_facts: { ...PLAY, isSwitch: true },
  gather_subset: PLAY,
  gather_timeout: PLAY,
  hosts: PLAY,
  ignore_errors: { on: [...ALL, 'include'], isSwitch: true },
  ignore_unreachable: { on: ALL, isSwitch: true },
  listen: { on: ['handler'] },
  loop: { on: REPEATED },
  loop_control: { on: REPEATED },
  max_fail_percentage: PLAY,
  module_defaults: { on: ALL },
  no_log: { on: [...ALL, 'include'], isSwitch: true },
  notify: { on: ['block', ...TASKS] },
  order: { ...PLAY, honours: ['inventory', 'reverse_inventory', 'sorted', 'reverse_sorted', 'shuffle'] },
  poll: { on: TASKS, lacksValues: ['0'] },
  port: { on: ALL },
  register: { on: REPEATED },
  remote_user: { on: ALL },
  retries: { on: TASKS },
  run_once: { on: [...ALL, 'include'], isSwitch: true },
  serial: PLAY,
  strategy: { ...PLAY, honours: ['linear', 'free', 'ansible.builtin.linear', 'ansible.builtin.free'] },
  tags: { on: [...ALL, 'include'] },
  throttle: { on: ALL },
  timeout: { on: [...ALL, 'include'] },
  until: { on: TASKS, isCondition: true },
  vars_files: PLAY,
  vars_prompt: PLAY,
  when: { on: [...IN_PLAYS, 'include'], isCondition: true },
};

export const LOOP_CONTROL_KEYS = ['loop_var', 'index_var', 'label', 'pause', 'extended', 'extended_allitems'];

/** Of an entry of `vars_prompt`. It lacks `encrypt`, `salt` and `salt_size`. */
export const PROMPT_KEYS = ['name', 'prompt', 'default', 'private', 'confirm', 'unsafe'];

/** What scc lacks for a keyword with this value. Undefined stands for a value that is not known yet. */
export function lackOfKeyword(
  key: string,
  value: JinjaValue | undefined,
): { message: string; help?: string } | undefined {
  const { lacks, honours, lacksValues = [] } = (Object.hasOwn(KEYWORDS, key) && KEYWORDS[key]) || {};
  if (value === null || value === '') return undefined;
  if (lacks) return { message: `scc lacks the keyword \`${key}\``, help: lacks };
  if (value === undefined) return undefined;
  const message = `scc lacks \`${key}: ${str(value)}\``;
  if (lacksValues.includes(str(value))) return { message };
  if (!honours || honours.includes(str(value))) return undefined;
  return { message, help: `it has ${honours.filter((name) => !name.includes('.')).join(', ')}` };
}
