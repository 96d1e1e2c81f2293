import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { hostPath, lookAt } from '../files/looks/path.ts';
import { type FstabEntry, optionsListed, unescaped, withEntry, withoutEntry } from './fstab-lines.ts';
import { askSystem, currentText } from './look.ts';

export const mount: PlayModule = {
  collection: 'ansible.posix',
  options: {
    path: { type: 'path', aliases: ['name'], isRequired: true },
    state: {
      type: 'text',
      choices: ['absent', 'absent_from_fstab', 'ephemeral', 'mounted', 'present', 'remounted', 'unmounted'],
      isRequired: true,
    },
    src: { type: 'path' },
    fstype: { type: 'text' },
    opts: { type: 'text' },
    dump: { type: 'text', default: '0' },
    passno: { type: 'text', default: '0' },
    boot: { type: 'boolean', default: true },
    fstab: { type: 'text', default: '/etc/fstab' },
    backup: { type: 'boolean' },
  },
  operations: ['mount', ...WRITING_OPERATIONS],
  differs:
    'It is for Linux. It mounts before it writes the line. Something else that is mounted on the path, or a remount that fails, fails the task.',
  async run(options, host) {
    const name = await hostPath(options, 'path', host);
    const [state, src, fstype, fstab = '', dump = '', passno = ''] = [
      'state',
      'src',
      'fstype',
      'fstab',
      'dump',
      'passno',
    ].map(options.text);
    const opts = optionsOf(options);
    for (const [, password = ''] of opts.matchAll(/(?:^|,)(?:pass|password2?|secret)=([^,]+)/g))
      host.addSecret(password);
    const entry = (): FstabEntry => {
      if (!src || !fstype) throw new RunError(`\`state\` ${state} needs \`src\` and \`fstype\``);
      return [src, name, fstype, opts, dump, passno];
    };
    const old = (await currentText(host, fstab)) ?? '';
    const isListed = state === 'present' || state === 'mounted';
    const text = isListed
      ? withEntry(old, entry())
      : state?.startsWith('absent')
        ? withoutEntry(old, name, src)
        : undefined;

    let changed = false;
    if (state === 'mounted' || state === 'ephemeral')
      changed = await mountNow(host, entry(), state === 'ephemeral' || text !== undefined);
    else if (state === 'remounted')
      changed = await remount(host, name, options.text('opts') || optionsListed(old, name));
    else if (state === 'unmounted' || (state === 'absent' && text !== undefined)) changed = await unmount(host, name);
    const written = await rewriteText(host, fstab, () => text, { backup: options.flag('backup') });
    if (state === 'absent' && text !== undefined) await removeFolder(host, name);
    return {
      changed: changed || written.changed,
      ...(src && { src }),
      ...(fstype && { fstype }),
      name,
      opts,
      dump,
      passno,
      fstab,
      boot: options.flag('boot') ? 'yes' : 'no',
      backup_file: written.backup ?? '',
    };
  },
};

function optionsOf(options: ModuleOptions): string {
  const opts = options.text('opts') || 'defaults';
  return options.flag('boot') || opts.split(',').includes('noauto') ? opts : `${opts},noauto`;
}

/** The source, the path, the type and the options. None if nothing is mounted there. */
const liveMount = async (host: ModuleHost, path: string): Promise<string[]> =>
  (await askSystem(host, 'mounted', path)).split(/\s+/).filter(Boolean).map(unescaped);

async function mountNow(
  host: ModuleHost,
  [source, path, type, options]: FstabEntry,
  remounts: boolean,
): Promise<boolean> {
  if (!remounts && (await liveMount(host, path)).length > 0) return false;
  return (await host.operate('mount', { path, source, type, options: [options], state: 'remounted', persist: false }))
    .changed;
}

async function remount(host: ModuleHost, path: string, wanted: string | undefined): Promise<boolean> {
  const [source, , type = '', options = ''] = await liveMount(host, path);
  if (source === undefined) throw new RunError(`nothing is mounted on ${path}`, 'set `state` to mounted');
  // The kernel names the device behind a bind mount, and not its folder.
  const isBind = /(?:^|,)r?bind(?:,|$)/.test(wanted ?? '');
  return mountNow(host, [isBind ? path : source, path, type, wanted ?? options, '0', '0'], true);
}

const unmount = async (host: ModuleHost, path: string): Promise<boolean> =>
  path.startsWith('/') && (await host.operate('mount', { path, state: 'absent', persist: false })).changed;

/** A check has not unmounted it, so it cannot tell whether the folder is empty. */
async function removeFolder(host: ModuleHost, path: string): Promise<void> {
  if (!host.isCheck && path.startsWith('/') && (await lookAt(host, path)).own?.kind === 'directory')
    await host.operate('file', { path, state: 'absent', recursive: false });
}
