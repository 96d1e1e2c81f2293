import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';

/** From `bin/node`: where a download from nodejs.org has it, and where NodeSource's packages do. */
const PLACES = ['../../LICENSE', '../../share/doc/nodejs/LICENSE'];

/** The licence of this Node and of the libraries in it, which the binary itself does not hold. */
export function licenceBeside(binary: string): string | undefined {
  return PLACES.map((place) => join(realpathSync(binary), place))
    .filter((path) => existsSync(path))
    .map((path) => readFileSync(path, 'utf8'))
    .find((text) => text.startsWith('Node.js is licensed'))
    ?.replace(/[\r\f]/g, '')
    .replaceAll('\t', '    ');
}
