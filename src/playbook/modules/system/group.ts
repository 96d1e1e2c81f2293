import { RunError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';
import { numberOfGroup } from './accounts.ts';

export const group: PlayModule = {
  options: {
    name: { type: 'text', isRequired: true },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    gid: { type: 'integer' },
    system: { type: 'boolean', default: false },
    non_unique: { type: 'boolean' },
  },
  lacks: { local: false },
  operations: ['group'],
  async run(options, host) {
    const [name = '', state = ''] = ['name', 'state'].map(options.text);
    if (state === 'absent') return { changed: (await host.operate('group', { name, state })).changed, name, state };
    const fields = {
      name,
      gid: options.number('gid'),
      system: options.flag('system'),
      shared_gid: options.flag('non_unique'),
    };
    if (fields.shared_gid && fields.gid === undefined) throw new RunError('`non_unique` needs `gid`');
    const before = await numberOfGroup(host, name);
    // The host takes digits for a group's number, and the operation refuses them as a name.
    const isSettled = before !== undefined && before === (fields.gid ?? before) && !/^\d+$/.test(name);
    const changed = !isSettled && (await host.operate('group', fields)).changed;
    const gid = changed ? await numberOfGroup(host, name) : before;
    return { changed, name, state, ...(gid !== undefined && { gid, system: Boolean(fields.system) }) };
  },
};
