import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, ModuleResult, PlayModule } from '../definition.ts';
import { readOptions } from '../options.ts';
import { askSystem, linesOf, waitSeconds } from './look.ts';

const SYSTEMD_OPTIONS: PlayModule['options'] = {
  name: { type: 'text', aliases: ['service', 'unit'] },
  state: { type: 'text', choices: ['reloaded', 'restarted', 'started', 'stopped'] },
  enabled: { type: 'boolean' },
  masked: { type: 'boolean' },
  daemon_reload: { type: 'boolean', aliases: ['daemon-reload'] },
  daemon_reexec: { type: 'boolean', aliases: ['daemon-reexec'] },
  force: { type: 'boolean' },
  no_block: { type: 'boolean' },
  scope: { type: 'text', choices: ['global', 'system', 'user'] },
};

export const systemd: PlayModule = {
  options: SYSTEMD_OPTIONS,
  operations: ['service'],
  differs: 'An alias, such as sshd for ssh, can be enabled too.',
  async run(options, host) {
    if ((await initOf(host)) !== 'systemd') throw new RunError('systemd is not running on the host');
    return settleUnit(options, host);
  },
};

export const service: PlayModule = {
  options: {
    // On a host with systemd, Ansible hands every option on to that module.
    ...SYSTEMD_OPTIONS,
    arguments: { type: 'text', aliases: ['args'] },
    pattern: { type: 'text' },
    runlevel: { type: 'text' },
    sleep: { type: 'integer' },
    use: { type: 'text' },
  },
  operations: ['service'],
  differs:
    'It uses systemd or OpenRC, whichever is running, and no other value of `use`. With OpenRC it lacks `arguments` and `pattern`.',
  async run(options, host) {
    const init = await initOf(host);
    const use = options.text('use')?.replace(/^.*\./, '') ?? 'auto';
    if (!init) throw new RunError('neither systemd nor OpenRC is running on the host');
    if (!['auto', 'service', init].includes(use)) throw new RunError(`\`use\` is ${use}, and the host runs ${init}`);
    if (init !== 'systemd') return settleScript(options, host);
    if (use === 'service') await stopForPause(options, host);
    const unused = ['arguments', 'pattern', 'runlevel', ...(use === 'service' ? [] : ['sleep'])];
    for (const name of unused.filter((each) => options.all.has(each)))
      host.warn(`\`${name}\` means nothing to systemd`);
    const defaults = use === 'service' ? [] : host.defaultsOf('systemd');
    return settleUnit(readOptions('service', service, new Map([...defaults, ...options.all])), host);
  },
};

const initOf = async (host: ModuleHost): Promise<string> => (await askSystem(host, 'find_init')).trim();

const stateAfter = (state: string): string => (state === 'stopped' ? state : 'started');

function resultOf(options: ModuleOptions): ModuleResult {
  const [state, enabled] = [options.text('state'), options.flag('enabled')];
  return {
    name: options.text('name') ?? null,
    ...(state && { state: stateAfter(state) }),
    ...(enabled !== undefined && { enabled }),
  };
}

async function settleUnit(options: ModuleOptions, host: ModuleHost): Promise<ModuleResult> {
  const name = options.text('name');
  if (!name && ['state', 'enabled', 'masked'].some((each) => options.all.has(each)))
    throw new RunError('`state`, `enabled` and `masked` need `name`');
  const scope = options.text('scope') ?? 'system';
  // Any unit will do for systemd's own reload.
  const shared = { name: name || 'default.target', scope, reload_stale: false };
  const own = { reload_units: options.flag('daemon_reload'), restart_systemd: options.flag('daemon_reexec') };
  // Neither counts as a change.
  if ((own.reload_units || own.restart_systemd) && !host.isCheck) await host.operate('service', { ...shared, ...own });
  if (!name) return { ...resultOf(options), changed: false, status: {} };

  const { IsEnabled: atBoot = '', ...status } = await propertiesOf(name, scope, host);
  const { isIdle, ...wanted } = wantedOf(options, atBoot, status.ActiveState ?? '');
  const isFound = [atBoot, status.LoadState].some((word) => word && word !== 'not-found');
  if (!isFound && !options.flag('masked') && ['state', 'enabled'].some((each) => options.all.has(each)))
    throw new Missing(`Could not find the requested service ${name}: host`);
  if (atBoot === 'enabled-runtime' && options.all.has('enabled'))
    host.warn(`${name} is enabled only until the next boot, and stays so, as in Ansible`);
  if (atBoot === 'indirect' && options.flag('enabled') === false) await disableIndirect(name, scope, host);
  const { changed } = Object.values(wanted).some((value) => value !== undefined)
    ? await host.operate('service', {
        ...shared,
        ...wanted,
        force: options.flag('force'),
        wait: options.flag('no_block') ? 'none' : 'job',
      })
    : { changed: false };
  return { ...resultOf(options), changed: changed || isIdle, status };
}

/** Only what the unit is not already. `isIdle` is for what Ansible counts as a change, though it has no effect. */
function wantedOf(
  options: ModuleOptions,
  atBoot: string,
  activity: string,
): { masked?: boolean; enabled?: boolean; state?: string; isIdle: boolean } {
  const [masked, enabled, state] = [options.flag('masked'), options.flag('enabled'), options.text('state')];
  const isFixed = ['static', 'generated', 'transient', 'enabled-runtime'].includes(atBoot);
  const isRunning = ['active', 'activating'].includes(activity);
  const isInState = state === 'stopped' ? !isRunning && activity !== 'deactivating' : state === 'started' && isRunning;
  // A mask hides whether the unit is enabled.
  const isHidden = masked !== undefined && atBoot === 'masked';
  return {
    masked: masked === false && !isHidden ? undefined : masked,
    enabled: isFixed || (!isHidden && enabled === (atBoot === 'enabled')) ? undefined : enabled,
    state: isInState ? undefined : state,
    isIdle: (isFixed || atBoot === 'indirect') && enabled === false,
  };
}

/** Such a unit is never enabled itself, and to disable it disables those that it names with `Also`. */
async function disableIndirect(name: string, scope: string, host: ModuleHost): Promise<void> {
  host.change(`disable the units that ${name} brings with it`);
  if (host.isCheck) return;
  const { exitCode, stderr } = await host.run({
    program: { argv: ['systemctl', `--${scope}`, 'disable', '--', name] },
  });
  if (exitCode !== 0) throw new RunError(`cannot disable ${name}: ${stderr.toString().trim()}`);
}

async function propertiesOf(name: string, scope: string, host: ModuleHost): Promise<Record<string, string>> {
  if (/[*?[]/.test(name)) throw new RunError(`${name} is a pattern, and \`name\` must be one unit`);
  const lines = linesOf(await askSystem(host, 'systemd_unit', name, scope));
  const matches = lines.map((line) => /^(\w+)=(.*)$/.exec(line) ?? []);
  return Object.fromEntries(matches.flatMap(([, key, value = '']) => (key ? [[key, value.trim()]] : [])));
}

async function settleScript(options: ModuleOptions, host: ModuleHost): Promise<ModuleResult> {
  const unusable = ['arguments', 'pattern', 'masked', 'daemon_reload', 'daemon_reexec', 'force', 'no_block', 'scope'];
  const lacking = unusable.find((name) => options.text(name));
  if (lacking) throw new RunError(`scc's \`service\` lacks the option \`${lacking}\` with OpenRC`);
  const [name, state, runlevel] = ['name', 'state', 'runlevel'].map(options.text);
  if (!name || !(state || options.all.has('enabled')))
    throw new RunError('`service` needs `name`, and `state` or `enabled`');
  await stopForPause(options, host);
  const { changed, fields } = await host.operate('service', {
    name,
    state,
    runlevel,
    enabled: options.flag('enabled'),
  });
  if (fields.previous === 'absent') throw new Missing(`Could not find the requested service ${name}: host`);
  return { ...resultOf(options), changed };
}

/** With `sleep`, a restart is a stop, a pause and a start. */
async function stopForPause(options: ModuleOptions, host: ModuleHost): Promise<void> {
  const [name, pause] = [options.text('name'), options.number('sleep')];
  if (!name || !pause || options.text('state') !== 'restarted' || host.isCheck) return;
  await host.operate('service', { name, state: 'stopped', reload_stale: false });
  await waitSeconds(host, pause);
}
