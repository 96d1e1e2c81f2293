import { RunError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';
import { expandPath } from '../files/looks/path.ts';

export const aptKey: PlayModule = {
  options: {
    id: { type: 'text' },
    url: { type: 'text' },
    data: { type: 'text' },
    file: { type: 'path' },
    keyserver: { type: 'text' },
    keyring: { type: 'path' },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
  },
  lacks: { validate_certs: true },
  operations: ['apt_key'],
  differs: 'It leaves no `~/.gnupg` behind.',
  async run(options, host) {
    const [url, data, file, keyserver, keyring, id] = ['url', 'data', 'file', 'keyserver', 'keyring', 'id'].map(
      (name) => options.text(name) || undefined,
    );
    if ([url, data, file, keyserver].filter(Boolean).length > 1)
      throw new RunError('give only one of `url`, `data`, `file` and `keyserver`');
    const key = url ?? data ?? (file && (await expandPath(host, file)));
    if (!key && !id) throw new RunError('`apt_key` needs `id`, or the key itself');
    const { changed, fields } = await host.operate('apt_key', {
      key,
      id,
      keyserver,
      keyring,
      state: options.text('state'),
    });
    const found = `${fields.id}`;
    return {
      changed,
      id: id ?? found,
      key_id: id ?? found,
      fp: found.slice(-16),
      short_id: found.slice(-8),
      before: fields.before ?? [],
      ...(changed && !host.isCheck && { after: fields.after ?? [] }),
    };
  },
};
