import { toNative } from '../../../jinja/values/native.ts';
import { Dict } from '../../../jinja/values/value.ts';
import type { PlayModule } from '../definition.ts';

export const addHost: PlayModule = {
  isLocal: true,
  runsOnce: true,
  takesAnyOption: true,
  options: {
    name: { type: 'text', aliases: ['host', 'hostname'], isRequired: true },
    groups: { type: 'list', aliases: ['group', 'groupname'] },
  },
  async run(options, { values, store }) {
    const written = options.text('name') ?? '';
    const [, name = written, port] = /^([^:]+):(\d+)$/.exec(written) ?? /^\[(.+)\]:(\d+)$/.exec(written) ?? [];
    const groups = (options.texts('groups') ?? []).map((group) => group.trim()).filter(Boolean);
    const variables = new Map([...options.all].filter(([key]) => key !== 'name' && key !== 'groups'));
    if (port) variables.set('ansible_ssh_port', BigInt(port));
    const changed = store.addHost(name, groups, variables, values.hasReadUntrusted);
    return { changed, add_host: { host_name: name, groups, host_vars: toNative(new Dict(variables)) } };
  },
};
