import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Node } from '../../../../files/documents/node.ts';
import { isFolder } from '../../../../files/is-folder.ts';
import type { DialectContext } from '../../dialect.ts';

/** The first of these names that is a YAML file in the folder. */
export const yamlFile = (folder: string, ...stems: string[]): string | undefined =>
  stems
    .flatMap((stem) => [`${stem}.yml`, `${stem}.yaml`].map((name) => join(folder, name)))
    .find((path) => existsSync(path));

/** Each YAML file under a folder, by its path with `-` for `/` and no extension: `deploy/staging.yml` is `deploy-staging`. */
export async function discover(
  folder: string,
  namedBy: Node,
  context: DialectContext,
  isWanted = (_name: string, _file: string): boolean => true,
  prefix = '',
): Promise<[string, Node][]> {
  const found: [string, Node][] = [];
  if (!isFolder(folder)) return found;
  for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const [path, stem] = [join(folder, entry.name), /^([^.].*)\.ya?ml$/.exec(entry.name)?.[1]];
    if (entry.isDirectory() && !entry.name.startsWith('.'))
      found.push(...(await discover(path, namedBy, context, isWanted, `${prefix}${entry.name}-`)));
    const node =
      stem && !entry.isDirectory() && isWanted(prefix + stem, entry.name) && (await context.parse(path, namedBy));
    if (node) found.push([prefix + stem, node]);
  }
  return found;
}
