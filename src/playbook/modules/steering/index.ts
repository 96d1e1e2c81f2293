// The modules that steer a play. They have no `run`: src/runtime/playbook does what they say.
import type { PlayModule } from '../definition.ts';

export const META_ACTIONS = [
  'flush_handlers',
  'noop',
  'end_host',
  'end_batch',
  'end_play',
  'clear_facts',
  'clear_host_errors',
  'reset_connection',
];

const FILE_OPTIONS: PlayModule['options'] = { file: { type: 'text', isRequired: true } };

const ROLE_OPTIONS: PlayModule['options'] = {
  name: { type: 'text', aliases: ['role'], isRequired: true },
  tasks_from: { type: 'text' },
  vars_from: { type: 'text' },
  defaults_from: { type: 'text' },
  handlers_from: { type: 'text' },
  allow_duplicates: { type: 'boolean', default: true },
  rolespec_validate: { type: 'boolean', default: true },
};

export const STEERING_MODULES: Record<string, PlayModule> = {
  import_tasks: { options: FILE_OPTIONS },
  include_tasks: { options: { ...FILE_OPTIONS, apply: { type: 'table' } } },
  import_role: { options: ROLE_OPTIONS },
  include_role: { options: { ...ROLE_OPTIONS, apply: { type: 'table' }, public: { type: 'boolean', default: false } } },
  meta: {
    options: { _raw_params: { type: 'text', choices: META_ACTIONS, isRequired: true } },
    isFreeForm: true,
    differs: 'It lacks `refresh_inventory`.',
  },
};
