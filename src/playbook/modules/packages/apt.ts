import { nameGlob } from '../../../program/glob.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, ModuleResult, OperationValues, PlayModule } from '../definition.ts';
import { expandPath } from '../files/looks/path.ts';
import { lockTimeout, RETRY_OPTIONS, settleLists } from './apt-lists.ts';
import { argumentsFor, itemsOf, switchesFor } from './arguments.ts';
import { askPackages } from './look.ts';

const USUAL_DPKG_OPTIONS = 'force-confdef,force-confold';
const PLAIN_NAME = /^[a-z0-9][a-z0-9.+-]*$/;

export const apt = {
  options: {
    name: { type: 'list', aliases: ['package', 'pkg'] },
    state: { type: 'text', choices: ['absent', 'build-dep', 'fixed', 'latest', 'present'], default: 'present' },
    deb: { type: 'path' },
    upgrade: { type: 'text', choices: ['dist', 'full', 'no', 'safe', 'yes'], default: 'no' },
    update_cache: { type: 'boolean', aliases: ['update-cache'] },
    cache_valid_time: { type: 'integer' },
    ...RETRY_OPTIONS,
    install_recommends: { type: 'boolean', aliases: ['install-recommends'] },
    default_release: { type: 'text', aliases: ['default-release'] },
    only_upgrade: { type: 'boolean' },
    purge: { type: 'boolean' },
    autoremove: { type: 'boolean' },
    autoclean: { type: 'boolean' },
    clean: { type: 'boolean' },
    allow_change_held_packages: { type: 'boolean' },
    allow_downgrade: { type: 'boolean', aliases: ['allow-downgrade', 'allow_downgrades', 'allow-downgrades'] },
    allow_unauthenticated: { type: 'boolean', aliases: ['allow-unauthenticated'] },
    fail_on_autoremove: { type: 'boolean' },
    force: { type: 'boolean' },
    force_apt_get: { type: 'boolean' },
    dpkg_options: { type: 'text', default: USUAL_DPKG_OPTIONS },
    policy_rc_d: { type: 'integer' },
    lock_timeout: { type: 'integer', default: 60n },
  },
  operations: ['package'],
  differs:
    'It always uses apt-get, never aptitude, and installs no python3-apt. `policy_rc_d` is 0 or 101. `stdout` has all that apt printed, and `stderr` is empty.',
  async run(options: ModuleOptions, host: ModuleHost): Promise<ModuleResult> {
    const names = options.texts('name')?.map((name) => name.trim()) ?? [];
    const upgrade = upgradeOf(options, names);
    const deb = options.text('deb');
    if ([options.all.has('name'), deb, options.text('upgrade') !== 'no'].filter(Boolean).length > 1)
      throw new RunError('give only one of `name`, `deb` and `upgrade`');
    if (options.flag('clean')) await host.operate('package', { manager: 'apt', clean: 'all' });

    const age = options.number('cache_valid_time') || (options.flag('update_cache') ? 0 : undefined);
    const lists = await settleLists(host, options, age);
    if (age !== undefined && names.length === 0 && !deb && !upgrade) return { changed: lists.cache_updated, ...lists };

    // A check has not fetched the lists, so the operation reads them into a folder of its own.
    const transact = transactor(options, host, host.isCheck && lists.cache_updated);
    if (upgrade) return transact({ upgrade });
    if (deb) return installFiles(options, host, transact);
    if (options.text('state') === 'fixed') return { ...lists, ...(await transact({ repair: true, name: names })) };
    if (names.length > 0) return { ...lists, ...(await settleNames(names, options, host, transact)) };
    return { ...lists, ...(await tidy(options, transact)) };
  },
} satisfies PlayModule;

type AptTransaction = (fields: OperationValues) => Promise<ModuleResult>;

function upgradeOf(options: ModuleOptions, names: string[]): string | undefined {
  if (options.text('state') === 'latest' && names.includes('*')) {
    if (names.length > 1) throw new RunError('`*` upgrades every package, so it takes no other `name`');
    return 'safe';
  }
  return { dist: 'full', full: 'full', safe: 'safe', yes: 'safe' }[options.text('upgrade') ?? ''];
}

function transactor(options: ModuleOptions, host: ModuleHost, refresh: boolean): AptTransaction {
  const isRemoval = options.text('state') === 'absent';
  const shared = {
    manager: 'apt',
    options: argumentsOf(options),
    start_services: startsServices(options),
    lock_timeout: lockTimeout(options),
    keep_log: true,
  };
  const installing = {
    refresh,
    recommends: options.flag('install_recommends'),
    keep_newer: !options.flag('allow_downgrade') && !options.flag('force'),
  };
  return async (fields) => {
    const values = { ...shared, ...(isRemoval && fields.state ? {} : installing), ...fields };
    const { changed, fields: result } = await host.operate('package', values);
    return { changed, stdout: result.log ?? '', stderr: '' };
  };
}

function argumentsOf(options: ModuleOptions): string[] {
  const forDpkg = itemsOf(options, 'dpkg_options');
  const replaced = forDpkg.join(',') === USUAL_DPKG_OPTIONS ? [] : ['refuse-confdef,confold', ...forDpkg];
  return [
    ...replaced.map((option) => `-oDpkg::Options::=--${option}`),
    ...argumentsFor(options, { default_release: '--target-release' }),
    ...switchesFor(options, {
      allow_change_held_packages: '--allow-change-held-packages',
      allow_downgrade: '--allow-downgrades',
      allow_unauthenticated: '--allow-unauthenticated',
      autoremove: '--auto-remove',
      force: '--force-yes',
    }),
    ...(options.text('state') === 'absent' ? [] : switchesFor(options, { fail_on_autoremove: '--no-remove' })),
  ];
}

function startsServices(options: ModuleOptions): boolean | undefined {
  const code = options.number('policy_rc_d');
  if (code !== undefined && code !== 0 && code !== 101) throw new RunError("scc's `policy_rc_d` can only be 0 or 101");
  return code === undefined ? undefined : code === 0;
}

async function installFiles(options: ModuleOptions, host: ModuleHost, transact: AptTransaction): Promise<ModuleResult> {
  if (options.text('state') !== 'present') throw new RunError('`deb` needs `state` present');
  const specs: string[] = [];
  for (const file of itemsOf(options, 'deb')) {
    const path = file.includes('://') ? file : await expandPath(host, file);
    specs.push(/^\/|:\/\//.test(path) ? path : `./${path}`);
  }
  return transact({ specs, recommends: options.flag('install_recommends') ?? false });
}

async function settleNames(
  written: string[],
  options: ModuleOptions,
  host: ModuleHost,
  transact: AptTransaction,
): Promise<ModuleResult> {
  const state = options.text('state');
  const names = await withoutWildcards(written, host);
  if (state === 'build-dep') return transact({ build_needs: names });
  if (state === 'present' && (await areSettled(names, host))) return { changed: false, stdout: '', stderr: '' };
  const tooOld = await findTooOld(names, host);
  if (state === 'absent') {
    // A package of another version stays.
    const name = names.filter((each) => !tooOld.includes(each)).map(withoutLeastVersion);
    return transact({ state, name, purge: options.flag('purge') });
  }

  const fields = { state, only_installed: options.flag('only_upgrade'), mark_manual: true };
  const name = names.map(withoutLeastVersion);
  if (tooOld.length === 0) return transact({ ...fields, name });
  // apt has no word for a least version, but it brings the newest of a spec.
  const result = await transact({ ...fields, name, specs: tooOld.map(nameIn) });
  const [unmet] = host.isCheck ? [] : await findTooOld(tooOld, host);
  if (unmet) throw new RunError(`no repository has ${unmet}`);
  return result;
}

/** The usual case, which takes a fraction of the operation's time. False where only that can tell. */
async function areSettled(names: string[], host: ModuleHost): Promise<boolean> {
  if (!names.every((name) => PLAIN_NAME.test(name))) return false;
  const installed = await askPackages(host, 'apt_manually_installed', names.join('\n'));
  return names.every((name) => installed.includes(name));
}

const nameIn = (written: string): string => written.replace(/>?=.*/, '');

const withoutLeastVersion = (written: string): string => written.replace(/>=.*/, '');

async function findTooOld(names: string[], host: ModuleHost): Promise<string[]> {
  const found: string[] = [];
  for (const name of names.filter((each) => each.includes('>=')))
    if ((await askPackages(host, 'apt_is_new_enough', name)).length === 0) found.push(name);
  return found;
}

async function withoutWildcards(written: string[], host: ModuleHost): Promise<string[]> {
  const hasWildcard = (each: string): boolean => /[*?[]/.test(nameIn(each));
  if (!written.some(hasWildcard)) return written;
  const known = (await askPackages(host, 'apt_names')).sort();
  return written.flatMap((each) => {
    if (!hasWildcard(each)) return [each];
    const glob = nameGlob(nameIn(each));
    const matches = known.filter((name) => glob.test(name));
    if (matches.length === 0) throw new Missing(`no package matches ${nameIn(each)}`);
    return matches.map((name) => name + each.slice(nameIn(each).length));
  });
}

async function tidy(options: ModuleOptions, transact: AptTransaction): Promise<ModuleResult> {
  if (options.flag('autoclean')) {
    const result = await transact({ clean: 'outdated' });
    return { ...result, changed: /^Del /m.test(`${result.stdout}`) };
  }
  return options.flag('autoremove') ? transact({ autoremove: true, purge: options.flag('purge') }) : { changed: false };
}
