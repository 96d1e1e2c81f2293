import { posix } from 'node:path';
import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, ModuleResult, PlayModule } from '../definition.ts';
import { ATTRIBUTE_OPTIONS, ATTRIBUTES_LACKING, attributesIn, settleAttributes } from './changes/attributes.ts';
import { backUp, expectParent, WRITING_OPERATIONS, writeFile } from './changes/writing.ts';
import { type FoundPath, hostPath, inFolder, lookAt, pathFields } from './looks/path.ts';
import { DIGEST_ALGORITHMS } from './stat.ts';
import { withPrivateFolder } from './web/folder.ts';
import { fetchText, fileNameOf, hasSucceeded, outcomeOf, sendRequest, urlToShow } from './web/request.ts';
import { headersIn, REQUEST_OPTIONS, REQUESTS_LACKING } from './web/settings.ts';

interface WantedDigest {
  algorithm: string;
  digest: string;
}

export const getUrl: PlayModule = {
  options: {
    ...REQUEST_OPTIONS,
    url_username: { type: 'text', aliases: ['username'] },
    dest: { type: 'path', isRequired: true },
    checksum: { type: 'text', default: '' },
    backup: { type: 'boolean', default: false },
    timeout: { type: 'integer', default: 10n },
    tmp_dest: { type: 'path' },
    ...ATTRIBUTE_OPTIONS,
  },
  lacks: { ...ATTRIBUTES_LACKING, ...REQUESTS_LACKING },
  operations: WRITING_OPERATIONS,
  differs:
    'The host needs curl, or for a plain download wget. A check fetches the URL only to compare a file that exists.',

  async run(options, host) {
    const started = Date.now();
    const dest = await hostPath(options, 'dest', host);
    const wanted = await wantedDigest(host, options);
    const found = await lookAt(host, dest, wanted?.algorithm);
    if (dest.endsWith('/') && found.followed?.kind !== 'directory')
      throw new Missing(`the folder ${dest} does not exist`);
    let result: ModuleResult;
    if (wanted && found.digest === wanted.digest && !options.flag('force')) {
      const changed = await settleAttributes(host, found, attributesIn(options, found));
      result = { changed, msg: `file already exists${changed ? ' but file attributes changed' : ''}` };
    } else if (host.isCheck && !found.followed) {
      expectParent(found);
      host.change(`download ${urlToShow(options.text('url') ?? '')} to ${dest}`);
      result = { changed: true };
    } else {
      const work = (folder: string): Promise<ModuleResult> => download(host, options, found, wanted, `${folder}/body`);
      result = await withPrivateFolder(host, work, await hostPath(options, 'tmp_dest', host));
    }
    const elapsed = Math.floor((Date.now() - started) / 1000);
    const fields = await pathFields(host, `${result.dest ?? dest}`);
    return { dest, url: options.text('url'), checksum_dest: null, checksum_src: null, elapsed, ...result, ...fields };
  },
};

async function wantedDigest(host: ModuleHost, options: ModuleOptions): Promise<WantedDigest | undefined> {
  const written = options.text('checksum');
  if (!written) return undefined;
  const [, algorithm = '', value = ''] = /^([^:]*):(.*)$/s.exec(written) ?? [];
  if (!DIGEST_ALGORITHMS.includes(algorithm.toLowerCase()))
    throw new RunError('`checksum` must be ALGORITHM:DIGEST', `the algorithms are ${DIGEST_ALGORITHMS.join(', ')}`);
  const listed = /^(https?|ftp|file):\/\//.test(value) ? await listedDigest(host, options, value) : value;
  const digest = listed.replace(/\W+/g, '').toLowerCase();
  if (!/^[\da-f]+$/.test(digest)) throw new RunError('the digest in `checksum` is not hexadecimal');
  return { algorithm: algorithm.toLowerCase(), digest };
}

/** From a file as sha256sum writes one, or one that has the digest alone. */
async function listedDigest(host: ModuleHost, options: ModuleOptions, url: string): Promise<string> {
  const text = (await fetchText(host, options, url)).trim();
  if (/^\S+$/.test(text)) return text;
  const name = posix.basename(urlToShow(options.text('url') ?? ''));
  for (const [, digest = '', listed] of text.matchAll(/^(\S+) [ *]?[./]*(.*?)\r?$/gm))
    if (listed === name) return digest;
  throw new RunError(`${urlToShow(url)} has no checksum for ${name}`);
}

async function download(
  host: ModuleHost,
  options: ModuleOptions,
  found: FoundPath,
  wanted: WantedDigest | undefined,
  saved: string,
): Promise<ModuleResult> {
  const url = options.text('url') ?? '';
  const isFolder = found.followed?.kind === 'directory';
  const modified = isFolder || wanted || options.flag('force') ? undefined : found.followed?.mtime;
  const since = modified === undefined ? undefined : new Date(modified * 1000).toUTCString();
  const request = { url, method: 'GET', headers: headersIn(options, { 'If-Modified-Since': since }) };
  const answer = await sendRequest(host, options, request, { saved, isDownload: true });
  const outcome = { msg: outcomeOf(answer), status_code: answer.status };
  if (answer.status === 304) return { changed: false, ...outcome };
  if (!hasSucceeded(answer)) {
    const msg = `cannot download ${urlToShow(url)}: ${outcome.msg}`;
    return { ...outcome, failed: true, msg, response: outcome.msg };
  }
  const arrived = wanted && (await lookAt(host, saved, wanted.algorithm)).digest;
  if (arrived !== wanted?.digest)
    throw new RunError(`the checksum of ${urlToShow(url)} did not match: it is ${arrived}, and not ${wanted?.digest}`);
  const dest = isFolder ? inFolder(found.path, fileNameOf(answer)) : found.path;
  return { ...outcome, ...(isFolder && { dest }), ...(await putInPlace(host, options, saved, dest)) };
}

/** For a body that has been saved on the host. */
export async function putInPlace(
  host: ModuleHost,
  options: ModuleOptions,
  saved: string,
  dest: string,
): Promise<ModuleResult> {
  const [source, found] = [await lookAt(host, saved, 'sha1'), await lookAt(host, dest, 'sha1')];
  expectParent(found);
  const backup = options.flag('backup') && source.digest !== found.digest ? await backUp(host, found) : undefined;
  return {
    changed: await writeFile(host, found, { hostPath: saved }, attributesIn(options, found)),
    src: saved,
    checksum_src: source.digest,
    checksum_dest: found.digest ?? null,
    md5sum: (await lookAt(host, saved, 'md5')).digest,
    backup_file: backup,
  };
}
