import type { Command, CommandAction, Expr, Step } from '../program/index.ts';
import { traitsOf } from '../program/traits.ts';
import { isGlob, pathGlob } from './path-glob.ts';

/** Stands for text that only the run knows. */
const UNKNOWN = '\0';

/** Programs that write no file unless they are redirected. */
const READERS = new Set(
  `: [ [[ basename cat cmp cut date df diff dirname du echo exit export false grep head hostname id ls md5sum printenv
   printf pwd read readlink realpath seq set sha256sum sleep stat tail test tr true uname wc which whoami`.split(/\s+/),
);
/** Programs that touch only the paths that they are given. */
const PATH_WRITERS = new Set(['touch', 'mkdir', 'rm', 'rmdir', 'tee']);
const KEYWORDS = /^(?:(?:if|then|elif|else|fi|while|until|do|done|[!{}]|\w+=\S*)(?:\s+|$))*/;

/** The text, with `UNKNOWN` for each part that is not written out. */
export const knownText = (expr: Expr): string =>
  expr.kind === 'literal' ? String(expr.value) : expr.kind === 'text' ? expr.parts.map(knownText).join('') : UNKNOWN;

/** The local paths that a step may write; one that is wholly unknown could be any. */
export function pathsWrittenBy({ body }: Step): string[] {
  const { writes } = traitsOf(body);
  if (writes?.on === 'this machine') return [writes.path ? knownText(writes.path) : UNKNOWN];
  const logs = 'log' in body && body.log ? [knownText(body.log)] : [];
  return body.action === 'local' ? [...pathsWrittenByCommand(body), ...logs] : logs;
}

/** On the machine where it runs. */
export function pathsWrittenByCommand({ command, shell, detach }: CommandAction): string[] {
  if (shell && !/(^|\/)(ba|da|z)?sh$/.test(shell)) return [UNKNOWN];
  return [...writtenByCommand(command), ...(detach ? [knownText(detach)] : [])];
}

export const mayWriteAnything = (path: string): boolean => path === UNKNOWN;

/** Any program but a plain reader might write anything, as `make` does. */
function writtenByCommand(command: Command): string[] {
  if (command.form === 'file') return [UNKNOWN];
  if (command.form === 'list') return writtenByWords(command.words.map(knownText));
  if (command.script.some((part) => typeof part !== 'string' && part.place === 'raw')) return [UNKNOWN];
  const code = command.script
    .map((part) => (typeof part === 'string' ? part : UNKNOWN))
    .join('')
    .replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"|(?<=^|\s)#[^\n]*/gs, unquoted)
    .replace(/\$(\w+|\{[^}]*\})/g, UNKNOWN);
  const written: string[] = [];
  const commands = code
    .replace(/>&[\d-]|&?>[>|&]?\s*([^\s;&|()<>]+)/g, (_, path?: string) => {
      if (path && !path.startsWith('/dev/')) written.push(path.includes('$') ? UNKNOWN : path);
      return ' ';
    })
    .split(/[;&|()`\n]/)
    .map((simple) => simple.trim().replace(KEYWORDS, '').split(/\s+/));
  const paths = [...written, ...commands.flatMap(writtenByWords)];
  return paths.includes(UNKNOWN) ? [UNKNOWN] : paths;
}

function writtenByWords([program, ...words]: string[]): string[] {
  if (!program || READERS.has(program)) return [];
  if (!PATH_WRITERS.has(program)) return [UNKNOWN];
  return words.filter((word) => !word.startsWith('-')).map((word) => (/[${]/.test(word) ? UNKNOWN : word));
}

/** Removes quotes and comments, with `?` for each quoted character that would split words or commands. `"$(…)"` stays code. */
function unquoted(token: string): string {
  if (token.startsWith('#')) return '';
  if (token.startsWith('"') && /\$\(|`/.test(token)) return `_${token.slice(1, -1)}`;
  return token.replace(/^["'\\]|["']$/g, '').replace(/[\s;&|()<>`]/g, '?');
}

/** Whether writing one path could change what another names. Only names are compared, since the folders they start from may differ. */
export function mayAffect(written: string, source: string): boolean {
  const names = (path: string): string[] => path.split('/').filter((name) => !/^(\.{0,2}|~)$/.test(name));
  const same = (a: string, b: string): boolean => {
    const [left, right] = [a.replaceAll(UNKNOWN, '*'), b.replaceAll(UNKNOWN, '*')];
    return (isGlob(left) && isGlob(right)) || pathGlob(left).test(right) || pathGlob(right).test(left);
  };
  const [target, wanted] = [names(written), names(source)];
  const [last, wantedLast] = [target.at(-1), wanted.at(-1)];
  if (last === undefined || wantedLast === undefined) return true;
  const isAbove = wanted.some((name) => same(name, last));
  return isAbove || target.some((name) => name !== UNKNOWN && same(name, wantedLast));
}
