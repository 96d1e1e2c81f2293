import { Missing, RunError } from '../../../values/errors.ts';
import type { Table } from '../../../values/value.ts';
import type { ModuleHost, PlayModule } from '../definition.ts';
import { askPackages } from './look.ts';

/** From the fields that packages-look.sh prints. */
const READERS: Record<string, (fields: string[]) => Table> = {
  apt: ([name = '', version = '', arch = '', category = '']) => ({ name, version, arch, category }),
  rpm: ([name = '', version = '', release = '', epoch, arch]) => ({
    name,
    version,
    release,
    epoch: epoch ? Number(epoch) : null,
    arch: arch || null,
  }),
  apk: ([name = '', version = '', release = '']) => ({ name, version, release }),
};

export const packageFacts: PlayModule = {
  options: {
    manager: {
      type: 'list',
      choices: ['auto', 'apt', 'rpm', 'apk', 'portage', 'pkg', 'pacman', 'pkg_info'],
      default: ['auto'],
    },
    strategy: { type: 'text', choices: ['first', 'all'], default: 'first' },
  },
  differs: "It knows apt, rpm and apk. apt's packages have no `origin`.",
  async run(options, host) {
    const named = options.texts('manager') ?? [];
    const managers = new Set(named.flatMap((name) => (name === 'auto' ? Object.keys(READERS) : [name])));
    const packages = new Map<string, Table[]>();
    for (const manager of managers) {
      for (const each of await installedBy(manager, host)) {
        const name = `${each.name}`;
        packages.set(name, [...(packages.get(name) ?? []), { ...each, source: manager }]);
      }
      if (packages.size > 0 && options.text('strategy') === 'first') break;
    }
    if (packages.size === 0) throw new RunError(`the host has no packages of ${[...managers].join(' or ')}`);
    return { changed: false, ansible_facts: { packages: Object.fromEntries(packages) } };
  },
};

async function installedBy(manager: string, host: ModuleHost): Promise<Table[]> {
  const read = READERS[manager];
  if (!read) throw new RunError(`scc's \`package_facts\` lacks the manager ${manager}`);
  try {
    return (await askPackages(host, `installed_by_${manager}`)).map((line) => read(line.split('\t')));
  } catch (error) {
    if (error instanceof Missing) return [];
    throw error;
  }
}
