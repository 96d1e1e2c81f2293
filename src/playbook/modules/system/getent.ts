import { textOf } from '../../../values/bytes.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';
import { linesOf } from './look.ts';

const WITH_COLONS = ['passwd', 'shadow', 'group', 'gshadow'];
/** Playbooks look for these words. */
const NOT_FOUND = 'One or more supplied key could not be found in the database.';

export const getent: PlayModule = {
  options: {
    database: { type: 'text', isRequired: true },
    key: { type: 'text' },
    service: { type: 'text' },
    split: { type: 'text' },
    fail_key: { type: 'boolean', default: true },
  },
  async run(options, host) {
    const [database = '', key, service, split] = ['database', 'key', 'service', 'split'].map(options.text);
    const argv = ['getent', ...(service ? ['-s', service] : []), '--', database, ...(key === undefined ? [] : [key])];
    const { exitCode, stdout, stderr } = await host.run({ program: { argv } });
    const fact = `getent_${database}`;
    if (exitCode === 2 && options.flag('fail_key')) throw new Missing(NOT_FOUND);
    if (exitCode === 2) return { changed: false, msg: NOT_FOUND, ansible_facts: { [fact]: { [key ?? '']: null } } };
    if (exitCode !== 0)
      throw new RunError(`getent has failed: ${linesOf(textOf(stderr))[0] ?? `exit code ${exitCode}`}`);

    const separator = split ?? (WITH_COLONS.includes(database) ? ':' : undefined);
    const entries = new Map<string, string[][]>();
    for (const line of linesOf(textOf(stdout))) {
      const [name = '', ...fields] = separator ? line.split(separator) : line.trim().split(/\s+/);
      entries.set(name, [...(entries.get(name) ?? []), fields]);
    }
    // Only a name that has several entries gets a list of them.
    const found = [...entries].map(([name, all]) => [name, all.length > 1 ? all : all.flat()]);
    return { changed: false, ansible_facts: { [fact]: Object.fromEntries(found) } };
  },
};
