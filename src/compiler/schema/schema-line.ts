import type { DocumentFormat } from '../../files/documents/parse.ts';

/** What the JSON Schema is called beside a scenario. */
export const SCHEMA_FILE = 'scenario.schema.json';

/** The first line of a scenario that names it, for Taplo and for yaml-language-server. */
export const schemaLine = (format: DocumentFormat): string =>
  format === 'toml' ? `#:schema ./${SCHEMA_FILE}` : `# yaml-language-server: $schema=./${SCHEMA_FILE}`;
