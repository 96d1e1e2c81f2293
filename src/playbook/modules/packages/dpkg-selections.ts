import type { PlayModule } from '../definition.ts';
import { outputOf } from '../system/look.ts';

export const dpkgSelections: PlayModule = {
  options: {
    name: { type: 'text', isRequired: true },
    selection: { type: 'text', choices: ['deinstall', 'hold', 'install', 'purge'], isRequired: true },
  },
  operations: ['package_selection'],
  differs: 'It warns of a package that dpkg does not know, for which nothing is set.',
  async run(options, host) {
    const [name = '', selection] = ['name', 'selection'].map(options.text);
    if ((await outputOf(host, name, { program: { argv: ['dpkg', '--get-selections', '--', name] } })) === '') {
      if (!host.isCheck) host.warn(`dpkg does not know the package ${name}, so it has no selection`);
      return { changed: true, before: 'not present', after: selection };
    }
    const { changed, fields } = await host.operate('package_selection', { name, selection });
    return { changed, before: fields.previous, after: selection };
  },
};
