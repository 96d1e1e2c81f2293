import type { PlayModule } from '../definition.ts';

export const rpmKey: PlayModule = {
  options: {
    key: { type: 'text', isRequired: true },
    fingerprint: { type: 'text' },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
  },
  lacks: { validate_certs: true },
  operations: ['rpm_key'],
  differs: "A file's path is absolute. A key is known by the last 8 digits of its id. It leaves no `~/.gnupg` behind.",
  async run(options, host) {
    const [key, fingerprint, state] = ['key', 'fingerprint', 'state'].map(options.text);
    const { changed } = await host.operate('rpm_key', { key, fingerprint: fingerprint || undefined, state });
    return { changed };
  },
};
