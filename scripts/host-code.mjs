// `import code from '#host/NAME.sh'` gives that script's text, made small: it crosses the link in every run.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const INCLUDE = /^\. (\.\.?\/\S+\.sh)$/;
const COMMENT = /^#( |$)/;

/**
 * The script without its comment lines, indentation and empty lines. A line such as `. ./other.sh` is replaced by that
 * file, the first time that it is named, so ShellCheck sees the same program as the host.
 */
export function readHostCode(path, included = new Set()) {
  if (included.has(path)) return '';
  included.add(path);
  const lines = readFileSync(path, 'utf8').split('\n');
  return lines
    .map((line) => line.trimStart())
    .filter((line) => !COMMENT.test(line))
    .map((line) => (INCLUDE.test(line) ? readHostCode(join(dirname(path), line.slice(2)), included) : line))
    .filter(Boolean)
    .join('\n');
}

export const hostCodeForEsbuild = {
  name: 'host-code',
  setup(bundler) {
    bundler.onLoad({ filter: /\.sh$/ }, ({ path }) => ({ contents: readHostCode(path), loader: 'text' }));
  },
};

export const hostCodeForVite = {
  name: 'host-code',
  enforce: 'pre',
  load: (path) => (path.endsWith('.sh') ? `export default ${JSON.stringify(readHostCode(path))};` : undefined),
};
