import type { PlayModule } from '../definition.ts';

const groupName = (text: string): string => text.replaceAll(' ', '-');

export const groupBy: PlayModule = {
  isLocal: true,
  options: { key: { type: 'text', isRequired: true }, parents: { type: 'list', default: ['all'] } },
  async run(options, { values, store }) {
    const [name, parents] = [groupName(options.text('key') ?? ''), (options.texts('parents') ?? []).map(groupName)];
    return {
      changed: store.joinGroup(name, parents, values.hasReadUntrusted),
      add_group: name,
      parent_groups: parents,
    };
  },
};
