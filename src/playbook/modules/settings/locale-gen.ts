import type { PlayModule } from '../definition.ts';

export const localeGen: PlayModule = {
  collection: 'community.general',
  options: {
    name: { type: 'text', isRequired: true },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
  },
  operations: ['locale'],
  differs: 'It always goes by /etc/locale.gen, never by /var/lib/locales, and takes any name there, such as C.UTF-8.',
  async run(options, host) {
    const name = options.text('name');
    const { changed } = await host.operate('locale', { name, state: options.text('state') });
    return { changed, name, msg: 'OK' };
  },
};
