import { type ShellWord, type SimpleCommand, spelling } from './syntax.ts';
import { ASSIGNMENT } from './words.ts';

/** Programs that run their arguments as a command, and their options that take a value. */
const WRAPPERS = new Map([
  ['sudo', /^-[A-Za-z]*[ugCDhpRrTtU]$/],
  ['doas', /^-[uC]$/],
  ['env', /^-[uC]$/],
  ['nice', /^-n$/],
  ['timeout', /^-[ks]$/],
  ['sshpass', /^-[pfd]$/],
  ['exec', /^-a$/],
  ...['command', 'builtin', 'nohup', 'setsid'].map((name): [string, RegExp] => [name, /^$/]),
]);

export const programName = (word: ShellWord | undefined): string => spelling(word).split('/').at(-1) as string;

/** The program that a command ends up running, behind `sudo`, `env` and the like, and its arguments. */
export function invocation({ words }: SimpleCommand): { program: string; args: ShellWord[] } {
  let at = 0;
  for (;;) {
    const program = programName(words[at]);
    const takesValue = WRAPPERS.get(program);
    if (!takesValue) return { program, args: words.slice(at + 1) };
    const args = words.slice(++at, at + 32);
    let skipped = 0;
    for (let text = spelling(args[0]); text.startsWith('-') || ASSIGNMENT.test(text); text = spelling(args[skipped])) {
      skipped += takesValue.test(text) ? 2 : 1;
    }
    at += skipped + (program === 'timeout' ? 1 : 0);
    if (at >= words.length) return { program, args };
  }
}
