import { DISTRIBUTION_FACTS } from './distribution.ts';
import { HARDWARE_FACTS } from './hardware.ts';
import { NETWORK_FACTS } from './network.ts';
import { type FactCollector, namesIn } from './pieces.ts';
import { SETTINGS_FACTS } from './settings.ts';
import { SYSTEM_FACTS } from './system.ts';
import { VIRTUAL_FACTS } from './virtual.ts';

/** The network's come first, so that an interface cannot take the name of another fact. */
export const FACT_COLLECTORS: FactCollector[] = [
  NETWORK_FACTS,
  ...SYSTEM_FACTS,
  ...DISTRIBUTION_FACTS,
  ...SETTINGS_FACTS,
  ...HARDWARE_FACTS,
  ...VIRTUAL_FACTS,
];

const GATHERED = new Set(FACT_COLLECTORS.flatMap(({ facts }) => facts));

/** Ansible gathers these, and scc does not. */
export const LACKING_FACTS = namesIn(`devices device_links lvm form_factor fibre_channel_wwn hostnqn iscsi_iqn
  system_capabilities system_capabilities_enforced`);

const withoutPrefix = (name: string): string => name.replace(/^ansible_/, '');

/** Each takes a name with or without `ansible_`. */
export const isGatheredFact = (name: string): boolean => GATHERED.has(withoutPrefix(name));
export const lackingFact = (name: string): boolean => LACKING_FACTS.includes(withoutPrefix(name));
