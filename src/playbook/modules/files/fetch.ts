import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { posix, resolve } from 'node:path';
import { str } from '../../../jinja/values/print.ts';
import { builders } from '../../../program/builders.ts';
import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { localDigest } from './changes/local-source.ts';
import { asTaskUser } from './changes/writing.ts';
import { hostPath, inFolder, lookAt } from './looks/path.ts';

export const fetch: PlayModule = {
  options: {
    src: { type: 'path', isRequired: true },
    dest: { type: 'path', isRequired: true },
    flat: { type: 'boolean', default: false },
    fail_on_missing: { type: 'boolean', default: true },
    validate_checksum: { type: 'boolean', default: true },
  },
  differs:
    "In a bundle, `dest` starts at the working folder where Ansible's starts at the playbook's. A new file has the " +
    'mode of its source. Two hosts may not fetch to one path.',

  async run(options, host) {
    if (host.isCheck) return host.passOver({ changed: false, msg: 'a check fetches nothing' });
    const file = await hostPath(options, 'src', host);
    const { followed, path, digest } = await lookAt(host, file, 'sha1');
    if (digest === undefined) {
      const msg = `${file} ${!followed ? 'does not exist' : followed.kind === 'directory' ? 'is a folder' : 'cannot be read'}`;
      return { changed: false, failed: options.flag('fail_on_missing'), file, msg };
    }
    const dest = destinationOf(host, options, file);
    const changed = !existsSync(dest) || (await localDigest(dest, 'sha1')) !== digest;
    const [source, destination] = [builders.literal(path), builders.literal(dest)];
    if (changed) await host.perform({ action: 'sftp_fetch', source, destination, ...asTaskUser(host) });
    const checksum = await localDigest(dest, 'sha1');
    if (checksum !== digest && options.flag('validate_checksum'))
      throw new RunError(`${file} changed while it was fetched`);
    const remote = changed && { remote_checksum: digest, remote_md5sum: null };
    return { changed, dest, file, checksum, md5sum: await localDigest(dest, 'md5'), ...remote };
  },
};

/** A bundle's own folder is removed when the run ends, so nothing is left there. */
export function outputPath({ values, outputFolder }: ModuleHost, written: string): string {
  const own = str(values.variable('playbook_dir') ?? '');
  const path = `${written}/`.startsWith(`${own}/`) ? `.${written.slice(own.length)}` : written;
  return resolve(outputFolder, path.replace(/^~(?=\/|$)/, homedir));
}

function destinationOf(host: ModuleHost, options: ModuleOptions, file: string): string {
  const written = options.text('dest') ?? '';
  const dest = outputPath(host, written);
  if (!options.flag('flat')) {
    const path = posix.join(dest, str(host.values.variable('inventory_hostname') ?? ''), file);
    if (path.startsWith(inFolder(dest, ''))) return path;
    throw new RunError(`${file} would land outside ${dest}`);
  }
  if (written.endsWith('/')) return inFolder(dest, file);
  if (existsSync(dest) && statSync(dest).isDirectory()) throw new RunError(`${dest} is a folder`, 'end `dest` in a /');
  return dest;
}
