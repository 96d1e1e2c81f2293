import { BOOLEAN, INTEGER, listOf, STRING, type Type } from './type.ts';

const record = (fields: Record<string, Type>): Type => ({ is: 'table', fields });

const byName = (rest: Type): Type => ({ is: 'table', fields: {}, rest });

/** What `facts` holds. Each has a function in templates/host/facts. */
export const FACT_TYPES = {
  os: record({ id: STRING, family: STRING, version: STRING, codename: STRING }),
  arch: STRING,
  kernel: STRING,
  hostname: STRING,
  fqdn: STRING,
  cpus: INTEGER,
  memory_mb: INTEGER,
  addresses: listOf(STRING),
  mounts: listOf(
    record({ path: STRING, source: STRING, type: STRING, options: listOf(STRING), size_mb: INTEGER, free_mb: INTEGER }),
  ),
  init: STRING,
  package_manager: STRING,
  packages: byName(record({ version: STRING })),
  services: byName(record({ running: BOOLEAN, enabled: BOOLEAN })),
} satisfies Record<string, Type>;

export type FactName = keyof typeof FACT_TYPES;

export const FACT_NAMES = Object.keys(FACT_TYPES) as FactName[];

export const isFactName = (name: string | undefined): name is FactName => FACT_NAMES.some((fact) => fact === name);

/** What deployments set up, so that a check cannot know them after a change that it left unmade. */
export const DEPLOYED_FACTS: FactName[] = ['mounts', 'packages', 'services'];

/** A command does not say what it changes, so these are read again after each one. */
export const CHANGING_FACTS: FactName[] = ['hostname', 'fqdn', 'addresses', ...DEPLOYED_FACTS];
