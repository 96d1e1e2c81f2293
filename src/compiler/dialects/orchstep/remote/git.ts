import { execFile } from 'node:child_process';
import { FetchFault } from './fault.ts';

const LONGEST_SECONDS = 300;

/** A git hook that runs scc has these set, and they would turn git to the user's own repository. */
const OF_ANOTHER_REPOSITORY = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|NAMESPACE)$/;

/** No hook runs, and a link becomes a plain file, so that a module cannot have a file of this machine read in its place. */
const SETTINGS = ['core.hooksPath=/dev/null', 'core.symlinks=false', 'core.autocrlf=false'].flatMap((each) => [
  '-c',
  each,
]);

/** The output of the system's git, which asks for no password. */
export function runGit(folder: string, ...words: string[]): Promise<string> {
  const inherited = Object.entries(process.env).filter(([name]) => !OF_ANOTHER_REPOSITORY.test(name));
  const env = { ...Object.fromEntries(inherited), GIT_TERMINAL_PROMPT: '0' };
  const options = { cwd: folder, env, timeout: LONGEST_SECONDS * 1000, maxBuffer: 64 * 2 ** 20 };
  return new Promise((resolve, reject) => {
    execFile('git', [...SETTINGS, ...words], options, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (error.code === 'ENOENT') reject(new FetchFault('git is not installed', 'install it'));
      else {
        const cause = error.killed
          ? `git had not finished after ${LONGEST_SECONDS} seconds`
          : `git says: ${causeIn(stderr)}`;
        reject(new FetchFault(cause, 'see that `git ls-remote` can read the repository without asking for a password'));
      }
    }).stdin?.end();
  });
}

/** git's own configuration may have put a login into the address that it quotes. */
function causeIn(stderr: string): string {
  const lines = stderr.split(/[\r\n]+/).filter((line) => line.trim() && !/^(warning|hint):/i.test(line));
  return (lines[0] ?? 'it failed').replace(/^(fatal|error): /, '').replace(/\/\/[^/\s]*@/g, '//***@');
}
