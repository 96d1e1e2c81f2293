import { builders } from '../../../program/builders.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import type { ActionReport, ModuleHost, ModuleOptions, OperationValues, PlayModule } from '../definition.ts';
import { ATTRIBUTE_OPTIONS, ATTRIBUTES_LACKING, attributesIn } from './changes/attributes.ts';
import { isVaultFile, localSource } from './changes/local-source.ts';
import { asTaskUser } from './changes/writing.ts';
import { expectAtMostOne } from './edits/editing.ts';
import { hostPath, lookAt, pathFields } from './looks/path.ts';
import { withPrivateFolder } from './web/folder.ts';
import { fetchText, urlToShow } from './web/request.ts';

const HANDLERS: Record<string, string> = {
  zip: 'ZipArchive',
  gzip: 'TgzArchive',
  tar: 'TarArchive',
  bzip2: 'TarBzipArchive',
  xz: 'TarXzArchive',
  zstd: 'TarZstdArchive',
};

export const unarchive: PlayModule = {
  options: {
    src: { type: 'path', isRequired: true, localFileIn: 'files' },
    dest: { type: 'path', isRequired: true },
    remote_src: { type: 'boolean' },
    copy: { type: 'boolean' },
    creates: { type: 'path' },
    include: { type: 'list' },
    exclude: { type: 'list' },
    extra_opts: { type: 'list' },
    list_files: { type: 'boolean', default: false },
    decrypt: { type: 'boolean', default: true },
    validate_certs: { type: 'boolean', default: true },
    // It only tunes how Ansible reads.
    io_buffer_size: { type: 'integer' },
    ...ATTRIBUTE_OPTIONS,
  },
  lacks: { ...ATTRIBUTES_LACKING, keep_newer: false },
  operations: ['unarchive'],
  differs:
    'The archive is also unpacked in a temporary folder, to compare it, in a check too. It cannot be a Vault file.',

  async run(options, host) {
    expectAtMostOne(options, 'copy', 'remote_src');
    const dest = await hostPath(options, 'dest', host);
    const creates = await hostPath(options, 'creates', host);
    if (creates && (await lookAt(host, creates)).followed)
      return { changed: false, skipped: true, msg: `skipped, since ${creates} exists` };
    const found = await lookAt(host, dest);
    if (found.followed?.kind !== 'directory')
      throw new Missing(`the folder ${dest} does not exist`, 'make it first, with `file`');

    const [members, skip, words] = ['include', 'exclude', 'extra_opts'].map((name) =>
      options.texts(name)?.filter(Boolean),
    );
    if (members?.length && skip?.length) expectAtMostOne(options, 'include', 'exclude');
    const fields = {
      destination: found.path,
      direct: true,
      ...attributesIn(options, found),
      members,
      skip,
      options: words,
    };
    const { changed, fields: answer } = await unpack(host, options, fields);
    return {
      changed,
      dest,
      src: options.text('src'),
      handler: HANDLERS[`${answer.format}`],
      files: options.flag('list_files') ? answer.paths : undefined,
      ...(await pathFields(host, dest)),
    };
  },
};

async function unpack(host: ModuleHost, options: ModuleOptions, fields: OperationValues): Promise<ActionReport> {
  if (!options.flag('remote_src') && options.flag('copy') !== false) return unpackLocal(host, options, fields);
  const src = options.text('src') ?? '';
  const unpackOnHost = (source: string): Promise<ActionReport> =>
    host.operate('unarchive', { source, remote: true, ...fields });
  if (!src.includes('://')) return unpackOnHost(await hostPath(options, 'src', host));
  return withPrivateFolder(host, async (folder) => {
    const saved = `${folder}/${/[^/.][^/]*$/.exec(urlToShow(src))?.[0] ?? 'archive'}`;
    await fetchText(host, options, src, saved);
    return unpackOnHost(saved);
  });
}

function unpackLocal(host: ModuleHost, options: ModuleOptions, fields: OperationValues): Promise<ActionReport> {
  const path = localSource(host, 'files', options);
  if (options.flag('decrypt') && isVaultFile(path))
    throw new RunError(
      "scc's `unarchive` lacks `decrypt` for a Vault file",
      'send it with `copy`, and add `remote_src: true`',
    );
  const { literal, list } = builders;
  return host.perform({
    action: 'operation',
    operation: 'unarchive',
    source: { path: literal(path), field: 'source' },
    embed: false,
    fields: Object.entries(fields).flatMap(([name, value]) =>
      value === undefined ? [] : { name, value: Array.isArray(value) ? list(value) : literal(value) },
    ),
    ...asTaskUser(host),
  });
}
