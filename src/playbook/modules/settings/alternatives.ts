import { str } from '../../../jinja/values/print.ts';
import { Dict, type JinjaValue } from '../../../jinja/values/value.ts';
import { RunError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';
import { hostPath } from '../files/looks/path.ts';

export const alternatives: PlayModule = {
  collection: 'community.general',
  options: {
    name: { type: 'text', isRequired: true },
    path: { type: 'path', isRequired: true },
    link: { type: 'path' },
    priority: { type: 'integer' },
    state: { type: 'text', choices: ['absent', 'auto', 'present', 'selected'], default: 'selected' },
    subcommands: { type: 'list', aliases: ['slaves'] },
  },
  operations: ['alternative'],
  differs: "It needs Debian's update-alternatives. A subcommand has no space in its paths.",
  async run(options, host) {
    const subcommands = options.all.get('subcommands');
    const { changed } = await host.operate('alternative', {
      name: options.text('name'),
      path: await hostPath(options, 'path', host),
      link: (await hostPath(options, 'link', host)) || undefined,
      priority: options.text('priority'),
      followers: Array.isArray(subcommands) ? subcommands.map(followerOf) : undefined,
      state: options.text('state'),
    });
    return { changed };
  },
};

function followerOf(subcommand: JinjaValue): string {
  const isWhole = subcommand instanceof Dict && subcommand.size === 3;
  const words = ['link', 'name', 'path'].map((key) => (isWhole && subcommand.get(key)) || null);
  if (words.includes(null)) throw new RunError('each of `subcommands` is a table of `name`, `link` and `path`');
  return words.map(str).join(' ');
}
