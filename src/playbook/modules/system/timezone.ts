import type { PlayModule } from '../definition.ts';

export const timezone: PlayModule = {
  collection: 'community.general',
  options: { name: { type: 'text', isRequired: true } },
  lacks: { hwclock: undefined, rtc: undefined },
  operations: ['timezone'],
  differs: 'It is for Linux. Without systemd it only links /etc/localtime and rewrites /etc/timezone.',
  async run(options, host) {
    const name = options.text('name') ?? '';
    const { changed, fields } = await host.operate('timezone', { name });
    return { changed, diff: { before: { name: fields.previous ?? '' }, after: { name } } };
  },
};
