import { lstatSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { excluder } from '../../../files/path-glob.ts';
import { str } from '../../../jinja/values/print.ts';
import { builders } from '../../../program/builders.ts';
import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { localSource } from './changes/local-source.ts';
import { asTaskUser } from './changes/writing.ts';
import { outputPath } from './fetch.ts';
import { expandPath, inFolder, lookAt } from './looks/path.ts';
import { octalMode } from './looks/status.ts';
import { lookInto } from './looks/tree.ts';
import { exclusionsIn, isSentByName } from './rsync-options.ts';

/** These tune rsync or its own connection, and have no bearing on the outcome. */
const IDLE_FLAGS = [
  'checksum',
  'compress',
  'delay_updates',
  'partial',
  'set_remote_user',
  'use_ssh_args',
  'verify_host',
  'ssh_connection_multiplexing',
];

export const synchronize: PlayModule = {
  collection: 'ansible.posix',
  options: {
    src: { type: 'path', isRequired: true, localFileIn: 'files' },
    dest: { type: 'path', isRequired: true },
    mode: { type: 'text', choices: ['push', 'pull'], default: 'push' },
    delete: { type: 'boolean', default: false },
    archive: { type: 'boolean', default: true },
    recursive: { type: 'boolean' },
    perms: { type: 'boolean' },
    rsync_opts: { type: 'list' },
    rsync_timeout: { type: 'integer' },
    ...Object.fromEntries(IDLE_FLAGS.map((name) => [name, { type: 'boolean' }])),
  },
  lacks: {
    links: true,
    times: false,
    owner: false,
    group: false,
    copy_links: false,
    dirs: false,
    existing_only: false,
    link_dest: undefined,
    rsync_path: '',
    dest_port: undefined,
    private_key: undefined,
  },
  operations: ['file', 'remote_copy'],
  differs:
    "It needs no rsync, and uses the play's connection. Content decides what differs, and neither times nor owners are " +
    'copied. A bundle holds what a link leads to. It has `--exclude` in `rsync_opts`, with `*`, `?` and `[a-z]`, ' +
    'and no `.rsync-filter`. It can be delegated only to the host itself, without `delete` or `--exclude`.',

  async run(options, host) {
    const exclude = exclusionsIn(options.texts('rsync_opts')?.filter(Boolean) ?? [], options.text('src') ?? '');
    if (['src', 'dest'].some((name) => /^[^/]*:/.test(options.text(name) ?? '')))
      throw new RunError("scc's `synchronize` lacks paths on a third machine", 'run `rsync` with `command`');
    if (host.delegate !== undefined) return { changed: await withinHost(host, options, exclude), rc: 0 };
    return { changed: await (options.text('mode') === 'pull' ? pull : push)(host, options, exclude), rc: 0 };
  },
};

const isOn = (options: ModuleOptions, name: string): boolean => options.flag(name) ?? options.flag('archive') === true;

/** A slash at the end of `src` means what the folder holds. A file goes into `dest` if that is a folder. */
function landing(options: ModuleOptions, dest: string, isFolder: boolean, isDestFolder: boolean): string {
  const src = options.text('src') ?? '';
  if (isFolder && !isOn(options, 'recursive')) throw new RunError(`${src} is a folder, which needs \`recursive\``);
  const goesInside = isFolder ? isSentByName(src) : isDestFolder || dest.endsWith('/');
  return goesInside ? inFolder(dest, src) : dest.replace(/(?<=.)\/+$/, '');
}

/** Here `~` is the login user's home, even for a task that becomes another. */
async function pathOnHost(host: ModuleHost, options: ModuleOptions, name: string): Promise<string> {
  const path = options.text(name) ?? '';
  if (host.sudo === undefined || !/^~(\/|$)/.test(path)) return expandPath(host, path);
  return expandPath(host, `~${await expandPath(host, '$SUDO_USER')}${path.slice(1)}`);
}

async function landingOnHost(host: ModuleHost, options: ModuleOptions, isFolder: boolean): Promise<string> {
  const dest = await pathOnHost(host, options, 'dest');
  return landing(options, dest, isFolder, (await lookAt(host, dest)).followed?.kind === 'directory');
}

const FILTER = '.rsync-filter';

const holdsFilter = (folder: string): boolean =>
  readdirSync(folder, { withFileTypes: true }).some((entry) =>
    entry.isDirectory() ? holdsFilter(join(folder, entry.name)) : entry.name === FILTER,
  );

async function push(host: ModuleHost, options: ModuleOptions, exclude: string[]): Promise<boolean> {
  const source = localSource(host, 'files', options);
  const status = statSync(source);
  if (status.isDirectory() && holdsFilter(source))
    throw new RunError(`scc's \`synchronize\` lacks ${FILTER} files`, 'give `--exclude=GLOB` in `rsync_opts`');
  const destination = await landingOnHost(host, options, status.isDirectory());
  const keepsModes = isOn(options, 'perms');
  const { changed } = await host.perform({
    action: 'sftp_copy',
    source: { path: builders.literal(source) },
    embed: false,
    destination: builders.literal(destination),
    exclude: exclude.map((glob) => builders.literal(glob)),
    delete: status.isDirectory() && options.flag('delete'),
    ...asTaskUser(host),
  });
  if (!keepsModes || (host.isCheck && changed)) return changed;
  return (await copyModes(host, source, destination, exclude)) || changed;
}

/** An upload leaves the modes of what was there already. */
async function copyModes(host: ModuleHost, source: string, destination: string, exclude: string[]): Promise<boolean> {
  const isExcluded = excluder(exclude);
  const { followed, path: top } = await lookAt(host, destination);
  const inside = followed?.kind === 'directory' ? (await lookInto(host, top)).entries : [];
  const passedOver = new Set<string>();
  let changed = false;
  for (const { path, status } of [{ path: '', status: followed }, ...inside]) {
    const isLeftOut = passedOver.has(dirname(path)) || (path !== '' && isExcluded(path, status?.kind === 'directory'));
    const local = isLeftOut ? undefined : (path ? lstatSync : statSync)(join(source, path), { throwIfNoEntry: false });
    if (!local) passedOver.add(path);
    if (!local || local.isSymbolicLink() || status?.kind === 'link' || status?.mode === (local.mode & 0o7777)) continue;
    changed =
      (await host.operate('file', { path: join(top, path), mode: octalMode(local.mode & 0o7777) })).changed || changed;
  }
  return changed;
}

async function pull(host: ModuleHost, options: ModuleOptions, exclude: string[]): Promise<boolean> {
  if (options.flag('delete')) throw new RunError("scc's `synchronize` lacks `delete` with `mode: pull`");
  const { followed, path } = await lookAt(host, await pathOnHost(host, options, 'src'));
  const written = options.text('dest') ?? '';
  const dest = outputPath(host, written);
  const isDestFolder = written.endsWith('/') || statSync(dest, { throwIfNoEntry: false })?.isDirectory() === true;
  const destination = landing(options, dest, followed?.kind === 'directory', isDestFolder);
  if (host.isCheck) {
    host.change(`fetch what differs of ${path} to ${destination}`);
    return true;
  }
  const { literal } = builders;
  const fields = {
    source: literal(path),
    destination: literal(destination),
    exclude: exclude.map((glob) => literal(glob)),
  };
  return (await host.perform({ action: 'sftp_fetch', ...fields, ...asTaskUser(host) })).changed;
}

async function withinHost(host: ModuleHost, options: ModuleOptions, exclude: string[]): Promise<boolean> {
  if (
    host.delegate !== str(host.values.variable('inventory_hostname') ?? '') ||
    options.flag('delete') ||
    exclude.length > 0
  )
    throw new RunError(
      "scc's `synchronize` can be delegated only to the host itself, without `delete` or `--exclude`",
      'to send from this machine, leave out `delegate_to`',
    );
  const { followed, path: source } = await lookAt(host, await pathOnHost(host, options, 'src'));
  const destination = await landingOnHost(host, options, followed?.kind === 'directory');
  const mode = followed?.kind === 'file' && isOn(options, 'perms') ? octalMode(followed.mode) : undefined;
  return (await host.operate('remote_copy', { source, destination, mode, preserve: isOn(options, 'perms') })).changed;
}
