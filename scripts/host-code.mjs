// `import code from '#host/NAME.sh'` gives that script's text, made small: it crosses the link in every run.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const INCLUDE = /^\. (\.\.?\/\S+\.sh)$/;
const COMMENT = /^#( |$)/;
const SESSION_FILE = /[/\\]host[/\\]session[/\\][^/\\]+$/;
/** A word in lower case with an underscore in it. */
const SESSION_NAME = /\b[a-z][a-z0-9]*_\w*/g;
/** The command goes on in the next line, or has been ended already. */
const OPEN_END = /(?:[{(|&;]|(?:^| )(?:do|then|else|in))$/;
const CASE_PATTERN = /^[^()]+\)$/;

/**
 * The script without its comment lines, indentation and empty lines. A line such as `. ./other.sh` is replaced by that
 * file, so ShellCheck sees the same program as the host.
 *
 * A file of templates/host/session shares its shell with users' commands, so its names get the prefix `_scc_`, and
 * are shortened. It also becomes one line, which a shell runs only once it has all of it, and which leaves users' code its own line numbers.
 */
export function readHostCode(path) {
  if (!SESSION_FILE.test(path)) return linesOf(path, new Set()).join('\n');
  return joinLines(sessionLines(path));
}

export function sessionLines(path) {
  const shortNames = shortNamesIn(dirname(path));
  return linesOf(path).map((line) => line.replace(SESSION_NAME, (name) => `_scc_${shortNames.get(name) ?? name}`));
}

/**
 * A number for each name of the session, the same in all of its scripts. A name that ends in an underscore is the start
 * of names that are put together as it runs, as in `job_$field`, so all that start that way keep their spelling.
 */
function shortNamesIn(folder) {
  const scripts = readdirSync(folder).filter((file) => file.endsWith('.sh'));
  const code = scripts.sort().flatMap((file) => linesOf(join(folder, file)));
  const names = [...new Set(code.join('\n').match(SESSION_NAME))];
  const starts = names.filter((name) => name.endsWith('_'));
  const whole = names.filter((name) => !starts.some((start) => name.startsWith(start)));
  return new Map(whole.map((name, index) => [name, index]));
}

/** Given `included`, a file is taken only the first time that it is named. */
function linesOf(path, included) {
  if (included?.has(path)) return [];
  included?.add(path);
  return readFileSync(path, 'utf8')
    .split('\n')
    .map((line) => line.trimStart())
    .filter((line) => line && !COMMENT.test(line))
    .flatMap((line) => (INCLUDE.test(line) ? linesOf(join(dirname(path), line.slice(2)), included) : line));
}

/** A test has bash confirm that this leaves each script's meaning as it was. */
function joinLines(lines) {
  const needsSemicolon = (line, next) =>
    next !== undefined && !next.startsWith(';;') && !OPEN_END.test(line) && !CASE_PATTERN.test(line);
  return lines.map((line, index) => (needsSemicolon(line, lines[index + 1]) ? `${line};` : line)).join(' ');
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
