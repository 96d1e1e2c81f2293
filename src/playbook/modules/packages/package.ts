import { RunError } from '../../../values/errors.ts';
import type { ModuleOption, PlayModule } from '../definition.ts';
import { readOptions } from '../options.ts';
import { apk } from './apk.ts';
import { apt } from './apt.ts';
import { dnf, yum } from './dnf.ts';
import { askPackages } from './look.ts';

const MANAGERS: Record<string, PlayModule> = { apk, apt, dnf, yum };

/** Which of them a task may give, and what they mean, only the host's own module can say. */
const OPTIONS_OF_ANY: Record<string, ModuleOption> = Object.fromEntries(
  Object.values(MANAGERS)
    .flatMap(({ options, lacks = {} }) => [
      ...Object.entries(options).flatMap(([name, { aliases = [] }]) => [name, ...aliases]),
      ...Object.keys(lacks),
    ])
    .map((name) => [name, { type: 'raw' }]),
);

export const anyPackage: PlayModule = {
  options: { ...OPTIONS_OF_ANY, use: { type: 'text', default: 'auto' } },
  operations: ['package'],
  differs: 'It knows apt, dnf and apk, and takes the options of the one that the host has.',
  async run(options, host) {
    const use = options.text('use')?.replace(/^.*\./, '');
    const [name = ''] = use === 'auto' ? await askPackages(host, 'find_package_manager') : [use];
    const module = Object.hasOwn(MANAGERS, name) ? MANAGERS[name] : undefined;
    if (!module?.run)
      throw new RunError(name ? `scc lacks the module \`${name}\`` : 'the host has none of apt, dnf and apk');
    const given = new Map([...host.defaultsOf(name), ...[...options.all].filter(([option]) => option !== 'use')]);
    return module.run(readOptions(name, module, given), host);
  },
};
