import { randomUUID } from 'node:crypto';
import code from '#host/playbook/facts.sh';
import { nameGlob } from '../../../program/glob.ts';
import { textOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import { nearest } from '../../../values/nearest.ts';
import type { Table } from '../../../values/value.ts';
import { FACT_COLLECTORS, LACKING_FACTS } from '../../facts/names.ts';
import { type FactCollector, HostPieces } from '../../facts/pieces.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';

/** Ansible's other names for subsets. */
const SAME_SUBSET: Record<string, string> = {
  ssh_host_pub_keys: 'ssh_pub_keys',
  effective_group_ids: 'user',
  devices: 'hardware',
};
const EMPTY_SUBSETS = [...LACKING_FACTS, 'caps', 'iscsi', 'nvme', 'facter', 'ohai'];

function subsetsNamed(name: string): string[] {
  const named = FACT_COLLECTORS.filter(
    ({ subset, facts, isExtra }) =>
      name === 'all' || (name === 'min' && !isExtra) || subset === (SAME_SUBSET[name] ?? name) || facts.includes(name),
  );
  if (named.length > 0 || EMPTY_SUBSETS.includes(name)) return named.map(({ subset }) => subset);
  const near = nearest(name, new Set(FACT_COLLECTORS.map(({ subset }) => subset)));
  throw new RunError(`\`gather_subset\` has no \`${name}\``, near && `did you mean \`${near}\`?`);
}

/** `min` is there unless it is taken out by name, and what is named wins over what is taken out. */
function collectorsOf(words: string[]): FactCollector[] {
  const minimum = subsetsNamed('min');
  const excluded = words
    .filter((word) => word.startsWith('!'))
    .flatMap((word) => subsetsNamed(word.slice(1)).filter((subset) => word !== '!all' || !minimum.includes(subset)));
  const named = words.filter((word) => !word.startsWith('!') && word !== 'all' && word !== 'min').flatMap(subsetsNamed);
  const implied = words.includes('all') ? subsetsNamed('all') : minimum;
  const wanted = [...implied.filter((subset) => !excluded.includes(subset)), ...named];
  return FACT_COLLECTORS.filter(({ subset }) => wanted.includes(subset));
}

async function gather(collectors: FactCollector[], options: ModuleOptions, host: ModuleHost): Promise<Table> {
  const values = {
    // Every host is asked for its kind of system, so that one which cannot be reached is known now.
    topics: [...new Set(['platform', ...collectors.map(({ topic }) => topic)])].join(' '),
    marker: randomUUID(),
    fact_folder: options.text('fact_path') ?? '',
    seconds: `${options.number('gather_timeout')}`,
  };
  const { stdout, stderr } = await host.run({ program: { code }, values });
  const pieces = new HostPieces(textOf(stdout), values.marker);
  if (!pieces.has('end')) throw new RunError(`cannot gather facts: ${textOf(stderr).trim() || 'the host has stopped'}`);
  return Object.assign({}, ...collectors.map(({ read }) => read(pieces)));
}

export const setup: PlayModule = {
  options: {
    gather_subset: { type: 'list', default: ['all'] },
    filter: { type: 'list' },
    fact_path: { type: 'path', default: '/etc/ansible/facts.d' },
    gather_timeout: { type: 'integer', default: 10n },
  },
  lacks: { parallel: undefined },
  differs: `Only the facts that the playbook may read are gathered, and it is an error to read ${LACKING_FACTS.map((name) => `\`${name}\``).join(', ')}. An interface has no \`features\` or \`pciid\`. Those of hardware and the network need Linux.`,
  async run(options, host) {
    const subsets = (options.texts('gather_subset') ?? []).map((word) => word.trim()).filter(Boolean);
    const patterns = (options.texts('filter') ?? []).filter(Boolean).map((pattern) => nameGlob(pattern));
    const isWanted = ({ facts }: FactCollector): boolean =>
      patterns.length > 0 || facts.some((fact) => fact === 'system' || host.store.mayReadFact(fact));
    const gathered = await gather(collectorsOf(subsets).filter(isWanted), options, host);
    const facts = Object.entries(gathered)
      .filter(([, value]) => value !== undefined)
      .filter(
        ([name]) => patterns.length === 0 || patterns.some((glob) => glob.test(name) || glob.test(`ansible_${name}`)),
      )
      .map(([name, value]) => [`ansible_${name}`, value]);
    const about = patterns.length === 0 && { gather_subset: subsets, module_setup: true };
    return { ansible_facts: { ...Object.fromEntries(facts), ...about } };
  },
};
