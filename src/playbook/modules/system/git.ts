import { RunError } from '../../../values/errors.ts';
import { quoteWord } from '../../../values/render-script.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { modeIn } from '../files/changes/attributes.ts';
import { hostPath } from '../files/looks/path.ts';
import { askSystem, linesOf } from './look.ts';

export const git: PlayModule = {
  options: {
    repo: { type: 'text', aliases: ['name'], isRequired: true },
    dest: { type: 'path', isRequired: true },
    version: { type: 'text', default: 'HEAD' },
    update: { type: 'boolean', default: true },
    force: { type: 'boolean' },
    depth: { type: 'integer' },
    single_branch: { type: 'boolean' },
    refspec: { type: 'text' },
    recursive: { type: 'boolean', default: true },
    umask: { type: 'raw' },
    key_file: { type: 'path' },
    ssh_opts: { type: 'text' },
    accept_hostkey: { type: 'boolean' },
    accept_newhostkey: { type: 'boolean' },
  },
  lacks: {
    archive: undefined,
    archive_prefix: undefined,
    bare: false,
    clone: true,
    executable: undefined,
    gpg_whitelist: [],
    reference: undefined,
    remote: 'origin',
    separate_git_dir: undefined,
    track_submodules: false,
    verify_commit: false,
  },
  operations: ['git'],
  differs:
    'A password in `repo` is not kept in .git/config. It fetches only when the commit is another, and never replaces a file that the clone ignores.',
  async run(options, host) {
    const destination = await hostPath(options, 'dest', host);
    const [before, branch, origin, edit] = linesOf(await askSystem(host, 'clone', destination));
    if (before && !options.flag('update')) return { changed: false, before, after: before };
    if (before && edit && !options.flag('force'))
      return { failed: true, before, msg: `Local modifications exist in the destination: ${destination} (force=no).` };

    const [repo = '', version, refspec] = ['repo', 'version', 'refspec'].map((name) => options.text(name) || undefined);
    const url = repo.startsWith('/') ? `file://${repo}` : repo;
    const revision = version === 'HEAD' ? branch || undefined : version;
    const { changed, fields } = await host.operate('git', {
      url,
      destination,
      revision,
      refspec,
      attach: true,
      depth: depthOf(options, host),
      force: options.flag('force'),
      single_branch: options.flag('single_branch'),
      submodules: options.flag('recursive'),
      umask: modeIn(options.all.get('umask')),
      ssh_options: await sshOptions(options, host),
    });
    const after = fields.commit ?? null;
    if (!before) return { changed, before: null, after };
    const hasMoved = origin !== url.replace(/^(https?:\/\/)[^/]*@/, '$1');
    // Another branch at the same commit is no change to Ansible.
    const isSwitch = after === before && !edit && !hasMoved && revision !== (branch || revision);
    return { changed: changed && !isSwitch, before, after, remote_url_changed: hasMoved };
  },
};

function depthOf(options: ModuleOptions, host: ModuleHost): number | undefined {
  const depth = options.number('depth') ?? 0;
  if (depth < 1) return undefined;
  if (options.text('refspec') || !/^[0-9a-f]{7,}$/.test(options.text('version') ?? '')) return depth;
  host.warn('`depth` is for a branch or a tag, so all commits are fetched');
  return undefined;
}

async function sshOptions(options: ModuleOptions, host: ModuleHost): Promise<string> {
  if (options.flag('accept_hostkey') && options.flag('accept_newhostkey'))
    throw new RunError('give only one of `accept_hostkey` and `accept_newhostkey`');
  const key = options.text('key_file') && (await hostPath(options, 'key_file', host));
  const words = [
    options.text('ssh_opts'),
    options.flag('accept_hostkey') && '-o StrictHostKeyChecking=no',
    options.flag('accept_newhostkey') && '-o StrictHostKeyChecking=accept-new',
    key && `-i ${quoteWord(key)} -o IdentitiesOnly=yes`,
    '-o BatchMode=yes',
  ];
  return words.filter(Boolean).join(' ');
}
