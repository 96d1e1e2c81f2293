import { RunError } from '../../../values/errors.ts';
import type { Table } from '../../../values/value.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import absenceScript from './looks/absence.sh';
import kindScript from './looks/kind.sh';
import { hostPath, lookAt } from './looks/path.ts';
import { runLook } from './looks/script.ts';
import { statusFields } from './looks/status.ts';

export const DIGEST_ALGORITHMS = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'];

/** The letters of lsattr. */
const FLAGS: Record<string, string> = {
  A: 'noatime',
  a: 'append',
  c: 'compressed',
  C: 'nocow',
  d: 'nodump',
  D: 'dirsync',
  e: 'extents',
  E: 'encrypted',
  h: 'blocksize',
  i: 'immutable',
  I: 'indexed',
  j: 'journalled',
  N: 'inline',
  s: 'zero',
  S: 'synchronous',
  t: 'notail',
  T: 'blockroot',
  u: 'undelete',
};

export const stat: PlayModule = {
  options: {
    path: { type: 'path', aliases: ['dest', 'name'], isRequired: true },
    follow: { type: 'boolean', default: false },
    get_checksum: { type: 'boolean', default: true },
    checksum_algorithm: {
      type: 'text',
      aliases: ['checksum', 'checksum_algo'],
      choices: DIGEST_ALGORITHMS,
      default: 'sha1',
    },
    get_md5: { type: 'boolean', default: false },
    get_mime: { type: 'boolean', aliases: ['mime', 'mime_type', 'mime-type'], default: true },
    get_attributes: { type: 'boolean', aliases: ['attr', 'attributes'], default: true },
  },

  async run(options, host) {
    const path = await hostPath(options, 'path', host);
    const algorithm = options.flag('get_checksum') ? options.text('checksum_algorithm') : undefined;
    const found = path === '' ? undefined : await lookAt(host, path, algorithm);
    const status = options.flag('follow') || path.endsWith('/') ? found?.followed : found?.own;
    if (found && (!status || path.endsWith('/'))) await expectWayTo(path, options, host);
    if (!found || !status) return { changed: false, stat: { exists: false } };
    const isFile = status.kind === 'file';
    const fields = {
      exists: true,
      path,
      ...statusFields(status),
      blocks: status.blocks,
      block_size: status.blockSize,
      readable: found.access.includes('r'),
      writeable: found.access.includes('w'),
      executable: found.access.includes('x'),
      ...(status.kind === 'link' && { lnk_source: found.resolved, lnk_target: found.target }),
      pw_name: status.user,
      gr_name: status.group,
      md5: isFile && options.flag('get_md5') ? (await lookAt(host, path, 'md5')).digest : undefined,
      checksum: isFile ? found.digest : undefined,
      ...(await kindFields(host, options, found.path)),
    };
    return { changed: false, stat: fields };
  },
};

/** A path below a regular file, or behind a circle of links, is a fault and not merely absent. */
async function expectWayTo(subject: string, options: ModuleOptions, host: ModuleHost): Promise<void> {
  const follows = options.flag('follow') ? 'yes' : '';
  const cause = `${await runLook(host, `look at ${subject}`, absenceScript, { subject, follows })}`.trim();
  if (cause) throw new RunError(`cannot look at ${subject}: ${cause}`);
}

async function kindFields(host: ModuleHost, options: ModuleOptions, subject: string): Promise<Table> {
  const [mime, flags] = [options.flag('get_mime') ? 'yes' : '', options.flag('get_attributes') ? 'yes' : ''];
  if (!mime && !flags) return {};
  const output = await runLook(host, `look at ${subject}`, kindScript, { subject, mime, flags });
  const [mimeLine = '', flagsLine = ''] = `${output}`.split('\n');
  const [, mimetype = 'unknown', charset = 'unknown'] = /^(\S+); charset=(\S+)/.exec(mimeLine) ?? [];
  const [, version = null, letters = ''] = /^\s*(\d+)\s+(\S+)/.exec(flagsLine) ?? [];
  const attributes = [...letters].flatMap((letter) => FLAGS[letter] ?? []);
  return {
    ...(mime && { mimetype, charset }),
    ...(flags && { version, attributes, attr_flags: letters.replaceAll('-', '') }),
  };
}
