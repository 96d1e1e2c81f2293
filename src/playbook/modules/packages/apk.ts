import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, ModuleResult, PlayModule } from '../definition.ts';
import { argumentsFor, itemsOf, stateNamed, switchesFor } from './arguments.ts';

export const apk = {
  collection: 'community.general',
  options: {
    name: { type: 'list' },
    state: { type: 'text', choices: ['absent', 'installed', 'latest', 'present', 'removed'], default: 'present' },
    update_cache: { type: 'boolean' },
    upgrade: { type: 'boolean' },
    available: { type: 'boolean' },
    no_cache: { type: 'boolean' },
    repository: { type: 'list' },
  },
  lacks: { world: '/etc/apk/world' },
  operations: ['package'],
  differs: 'It is untested. A package that came as a dependency counts as present.',
  async run(options: ModuleOptions, host: ModuleHost): Promise<ModuleResult> {
    const name = itemsOf(options, 'name');
    const isUpgrade = options.flag('upgrade');
    if (isUpgrade && name.length > 0) throw new RunError('give only one of `name` and `upgrade`');
    const state = stateNamed(options.text('state') ?? '');
    const repositories = argumentsFor(options, { repository: '--repository' });
    const { changed, fields } = await host.operate('package', {
      manager: 'apk',
      ...(isUpgrade ? { upgrade: 'full' } : { name, state }),
      refresh_after: options.flag('update_cache') ? 0 : undefined,
      options: [
        ...switchesFor(options, { no_cache: '--no-cache' }),
        ...(isUpgrade ? switchesFor(options, { available: '--available' }) : []),
        ...(repositories.length > 0 ? [...repositories, '--repositories-file=/dev/null'] : []),
      ],
      keep_log: true,
    });
    const stdout = `${fields.log ?? ''}`;
    const packages = [...stdout.matchAll(/^\( *\d+\/\d+\) \S+ (\S+)/gm)].map(([, each = '']) => each);
    const onlyUpdates = Boolean(options.flag('update_cache')) && !isUpgrade && name.length === 0;
    return { changed: changed || onlyUpdates, stdout, stderr: '', ...(changed && { packages }) };
  },
} satisfies PlayModule;
