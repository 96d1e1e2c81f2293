import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, ModuleResult, OperationValues, PlayModule } from '../definition.ts';
import { argumentsFor, itemsOf, stateNamed, switchesFor } from './arguments.ts';
import { askPackages } from './look.ts';

/** A name alone, which does not end in what may be a version. */
const PLAIN_NAME = /^(?!.*-\d|.*\.rpm$)\w[\w.+-]*$/;

export const dnf = {
  options: {
    name: { type: 'list', aliases: ['pkg'] },
    state: { type: 'text', choices: ['absent', 'installed', 'latest', 'present', 'removed'] },
    update_cache: { type: 'boolean', aliases: ['expire-cache'] },
    update_only: { type: 'boolean' },
    autoremove: { type: 'boolean' },
    allow_downgrade: { type: 'boolean' },
    allowerasing: { type: 'boolean' },
    bugfix: { type: 'boolean' },
    security: { type: 'boolean' },
    cacheonly: { type: 'boolean' },
    conf_file: { type: 'text' },
    disable_excludes: { type: 'text' },
    disable_gpg_check: { type: 'boolean' },
    disable_plugin: { type: 'list' },
    enable_plugin: { type: 'list' },
    disablerepo: { type: 'list' },
    enablerepo: { type: 'list' },
    exclude: { type: 'list' },
    install_repoquery: { type: 'boolean' },
    install_weak_deps: { type: 'boolean', default: true },
    lock_timeout: { type: 'integer' },
    nobest: { type: 'boolean' },
    releasever: { type: 'text' },
    skip_broken: { type: 'boolean' },
    sslverify: { type: 'boolean', default: true },
  },
  lacks: { download_dir: undefined, download_only: false, installroot: '/', list: undefined, validate_certs: true },
  operations: ['package'],
  differs:
    'It waits for a lock with no limit, whatever `lock_timeout` says. It removes no `@group`, nor just one of several installed versions, and without `allow_downgrade` never downgrades, even for a version with no release. There are no `results`.',
  async run(options: ModuleOptions, host: ModuleHost): Promise<ModuleResult> {
    const state = stateNamed(options.text('state') ?? (options.flag('autoremove') ? 'absent' : 'present'));
    if (options.flag('autoremove') && state !== 'absent') throw new RunError('`autoremove` needs `state` absent');
    const names = itemsOf(options, 'name');
    const fields = state === 'absent' ? await removal(names, options, host) : installation(names, state, options);
    const { changed } = await host.operate('package', {
      manager: 'dnf',
      options: argumentsOf(state, options),
      ...fields,
    });
    return { changed, rc: 0, msg: changed ? '' : 'Nothing to do' };
  },
} satisfies PlayModule;

const { allowerasing: _allowerasing, nobest: _nobest, ...SHARED_OPTIONS } = dnf.options;

export const yum = {
  ...dnf,
  options: { ...SHARED_OPTIONS, use_backend: { type: 'text', choices: ['auto', 'dnf', 'yum', 'yum4'] } },
  differs: 'It is `dnf`, so it fails on a host that has only the old yum.',
} satisfies PlayModule;

function installation(names: string[], state: string, options: ModuleOptions): OperationValues {
  const refresh = options.flag('update_cache') ?? false;
  const shared = { refresh, recommends: options.flag('install_weak_deps') };
  if (names.length === 0) return { name: [], refresh_after: refresh ? 0 : undefined };
  if (state === 'latest' && names.includes('*')) return { ...shared, upgrade: 'full' };
  const specs = names.filter((name) => !PLAIN_NAME.test(name));
  const onlyUpdates = state === 'latest' && options.flag('update_only');
  if (onlyUpdates && specs.length > 0)
    throw new RunError(`scc's \`update_only\` takes only plain names, not ${specs[0]}`);
  return {
    ...shared,
    state,
    name: names.filter((name) => PLAIN_NAME.test(name)),
    specs,
    only_installed: onlyUpdates,
    keep_newer: !options.flag('allow_downgrade'),
  };
}

async function removal(written: string[], options: ModuleOptions, host: ModuleHost): Promise<OperationValues> {
  const names = new Set<string>();
  for (const each of written) {
    if (/^@|[<>=]/.test(each)) throw new RunError(`scc cannot remove ${each}`, 'name the packages themselves');
    for (const name of PLAIN_NAME.test(each) ? [each] : await namesMeantBy(each, host)) names.add(name);
  }
  return { state: 'absent', name: [...names], autoremove: options.flag('autoremove') };
}

/** The operation removes by name, which takes every version that is installed, as of a kernel. */
async function namesMeantBy(spec: string, host: ModuleHost): Promise<string[]> {
  const meant = await askPackages(host, 'rpm_packages', spec);
  const names = new Set(meant.map((line) => line.slice(0, line.indexOf(' '))));
  for (const name of names) {
    const namesakes = (await askPackages(host, 'rpm_packages', name)).filter((line) => line.startsWith(`${name} `));
    const other = namesakes.find((line) => !meant.includes(line));
    if (other) throw new RunError(`scc cannot remove ${spec} and keep ${other}`, 'run `dnf remove` with `command`');
  }
  return [...names];
}

const argumentsOf = (state: string, options: ModuleOptions): string[] => [
  // dnf applies these in their order.
  ...argumentsFor(options, { disablerepo: '--disablerepo', enablerepo: '--enablerepo' }),
  ...argumentsFor(options, {
    conf_file: '--config',
    disable_excludes: '--disableexcludes',
    disable_plugin: '--disableplugin',
    enable_plugin: '--enableplugin',
    exclude: '--exclude',
    releasever: '--releasever',
  }),
  ...switchesFor(options, {
    allowerasing: '--allowerasing',
    cacheonly: '--cacheonly',
    disable_gpg_check: '--nogpgcheck',
    nobest: '--nobest',
    skip_broken: '--skip-broken',
  }),
  ...(state === 'latest' ? switchesFor(options, { bugfix: '--bugfix', security: '--security' }) : []),
  ...(options.flag('sslverify') ? [] : ['--setopt=sslverify=False']),
];
