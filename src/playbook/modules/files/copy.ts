import { statSync } from 'node:fs';
import { toNative } from '../../../jinja/values/native.ts';
import { str } from '../../../jinja/values/print.ts';
import { Dict, type JinjaValue } from '../../../jinja/values/value.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import { dumps } from '../../../values/python/dumps.ts';
import type { ModuleHost, ModuleOptions, ModuleResult, PlayModule } from '../definition.ts';
import { ATTRIBUTES_LACKING } from './changes/attributes.ts';
import { COPYING_OPTIONS, copyFile } from './changes/copying.ts';
import { copyHostFolder, copyLocalFolder } from './changes/copying-folders.ts';
import { localContent, localSource } from './changes/local-source.ts';
import { WRITING_OPERATIONS } from './changes/writing.ts';
import { hostPath, inFolder, lookAt } from './looks/path.ts';

export const copy: PlayModule = {
  options: {
    src: { type: 'path', localFileIn: 'files' },
    content: { type: 'raw' },
    remote_src: { type: 'boolean', default: false },
    local_follow: { type: 'boolean' },
    decrypt: { type: 'boolean', default: true },
    checksum: { type: 'text' },
    ...COPYING_OPTIONS,
  },
  lacks: ATTRIBUTES_LACKING,
  operations: WRITING_OPERATIONS,
  differs: 'A bundle holds what a link in a folder leads to, even with `local_follow: false`.',

  async run(options, host) {
    const dest = await hostPath(options, 'dest', host);
    const content = options.all.get('content');
    if ((content === undefined) === !options.text('src'))
      throw new RunError('`copy` needs either `src` or `content`, and not both');
    if (content !== undefined) return copyFile(host, options, { content: { text: contentText(content) } }, dest);
    return (options.flag('remote_src') ? copyOnHost : copyFromHere)(host, options, dest);
  },
};

const contentText = (value: JinjaValue): string =>
  Array.isArray(value) || value instanceof Dict ? dumps(toNative(value)) : str(value);

/** A slash at the end of `src` means what the folder holds, and not the folder. */
const folderIn = (dest: string, src: string): string => (src.endsWith('/') ? dest : inFolder(dest, src));

async function copyFromHere(host: ModuleHost, options: ModuleOptions, dest: string): Promise<ModuleResult> {
  const path = localSource(host, 'files', options);
  const status = statSync(path);
  if (status.isDirectory()) {
    const src = options.text('src')?.endsWith('/') ? `${path}/` : path;
    const changed = await copyLocalFolder(host, options, path, folderIn(dest, src));
    return { changed, dest: inFolder(dest, ''), src };
  }
  const source = { content: localContent(host, options, path), name: path, mode: status.mode & 0o7777 };
  return copyFile(host, options, source, dest);
}

async function copyOnHost(host: ModuleHost, options: ModuleOptions, dest: string): Promise<ModuleResult> {
  const src = await hostPath(options, 'src', host);
  const source = await lookAt(host, src);
  const { followed, resolved } = source;
  if (!followed) throw new Missing(`${src} does not exist on the host`);
  if (followed.kind !== 'directory')
    return copyFile(host, options, { content: { hostPath: resolved }, name: src, mode: followed.mode }, dest);
  return { src, ...(await copyHostFolder(host, options, source, dest, folderIn(dest, src))) };
}
