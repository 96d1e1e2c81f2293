import { Missing, RunError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';
import { contentOf, hostPath, lookAt } from './looks/path.ts';

export const slurp: PlayModule = {
  options: { src: { type: 'path', aliases: ['path'], isRequired: true } },
  differs: 'The file may have up to 64 MiB.',

  async run(options, host) {
    const source = await hostPath(options, 'src', host);
    const { followed, path } = await lookAt(host, source);
    if (!followed) throw new Missing(`file not found: ${source}`);
    if (followed.kind === 'directory') throw new RunError(`${source} is a folder, and not a file`);
    return { changed: false, content: (await contentOf(host, path)).toString('base64'), source, encoding: 'base64' };
  },
};
