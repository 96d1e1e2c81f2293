import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { askSystem } from '../system/look.ts';

const NO_MPM = 'AH00534';

export const apache2Module: PlayModule = {
  collection: 'community.general',
  options: {
    name: { type: 'text', isRequired: true },
    identifier: { type: 'text' },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    force: { type: 'boolean', default: false },
    ignore_configcheck: { type: 'boolean', default: false },
    warn_mpm_absent: { type: 'boolean', default: true },
  },
  operations: ['apache_module'],
  differs: "It is for Debian's Apache. What `ignore_configcheck` passes over is warned of, and is not in `warnings`.",
  async run(options, host) {
    const [name = '', state] = ['name', 'state'].map(options.text);
    const isWanted = state === 'present';
    const identifier = options.text('identifier') || identifierOf(name);
    const result = `Module ${name} ${isWanted ? 'enabled' : 'disabled'}`;
    if (name === 'cgi' && /threaded: *yes/.test(await askSystem(host, 'apache', 'Apache', '-V')))
      throw new RunError("Apache's MPM is threaded, so it cannot have the module cgi", 'use cgid');

    const isSettled = async (): Promise<boolean> =>
      (await loadedModules(options, host)).includes(` ${identifier}`) === isWanted;
    if (await isSettled()) return { changed: false, result };
    await host.operate('apache_module', { name, state, force: options.flag('force') });
    if (host.isCheck || (await isSettled())) return { changed: true, result };
    throw new RunError(
      `Apache ${isWanted ? 'does not list' : 'still lists'} ${identifier} among its modules`,
      'if `apache2ctl -M` has another name for it, give that as `identifier`',
    );
  },
};

function identifierOf(name: string): string {
  if (name.includes('shib')) return 'mod_shib';
  if (name.includes('evasive')) return 'evasive20_module';
  return `${/^php\d(?=\.)/.exec(name)?.[0] ?? name}_module`;
}

/** Empty if the configuration is broken and `ignore_configcheck` allows that. */
async function loadedModules(options: ModuleOptions, host: ModuleHost): Promise<string> {
  try {
    return await askSystem(host, 'apache', 'Apache', '-M');
  } catch (error) {
    if (!(error instanceof Missing) || !options.flag('ignore_configcheck')) throw error;
    const isExpected = error.message.includes(NO_MPM) && options.text('name')?.includes('mpm_');
    if (!isExpected || options.flag('warn_mpm_absent')) host.warn(error.message);
    return '';
  }
}
