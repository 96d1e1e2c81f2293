import * as messages from '../../diagnostics/catalogue/shell.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { invocation } from '../lexer/programs.ts';
import { type ShellSyntax, type ShellWord, type SimpleCommand, spelling } from '../lexer/syntax.ts';
import { type CommandText, HOLE } from '../source.ts';

const names = (list: string): Set<string> => new Set(list.split(' '));

/** Programs that do not fail in practice, or whose exit status does not say whether they worked. */
const SAFE = names(
  ': true echo printf yes seq sleep set unset export local declare readonly trap umask shift read wait exit return ' +
    'break continue for select date pwd id whoami hostname uname uptime env printenv kill pkill killall',
);

/** Programs that change nothing, so their failure matters only when their output goes on to something that does. */
const READERS = names(
  'cat ls ps df du free grep egrep head tail wc sort uniq cut tr awk sed find stat which type ss netstat lsof ' +
    'journalctl dmesg jq column basename dirname readlink',
);

/** Warns of the first failure that a one-line command would hide, as in `cd x; rm y` or `dump | gzip > f`. */
export function checkHiddenFailure(
  { commands, reads }: ShellSyntax,
  source: CommandText,
  diagnostics: Diagnostics,
): void {
  const handlesStatus = reads.some(({ name }) => name === '?' || name === 'PIPESTATUS');
  if (handlesStatus || source.text.trim().includes('\n')) return;
  const settings = commands
    .map(invocation)
    .flatMap(({ program, args }) => (program === 'set' ? args.map(spelling) : []));
  const stopsOnError = settings.some((setting) => /^-\w*e|^errexit$/.test(setting));
  for (const pipeline of pipelines(commands.filter((command) => !command.isTestedOrSubstituted))) {
    const inPipe = settings.includes('pipefail') ? undefined : hiddenByPipe(pipeline);
    const hidden = inPipe ?? (stopsOnError ? undefined : hiddenBySemicolon(pipeline));
    const word = hidden?.words[0];
    if (!hidden || !word) continue;
    const { program } = invocation(hidden);
    const shown = /^[^\s\p{C}]+$/u.test(program) && !program.includes(HOLE) ? `\`${program}\`` : 'this command';
    const message = inPipe ? messages.pipeHidesFailure(shown) : messages.semicolonHidesFailure(shown);
    diagnostics.report(message, source.locate(word.start, (hidden.words.at(-1) as ShellWord).end));
    return;
  }
}

function pipelines(commands: SimpleCommand[]): SimpleCommand[][] {
  const found: SimpleCommand[][] = [];
  let continues = false;
  for (const command of commands) {
    if (continues) found.at(-1)?.push(command);
    else found.push([command]);
    continues = command.operator === '|' || command.operator === '|&';
  }
  return found;
}

const isSafe = (command: SimpleCommand): boolean => command.words.length === 0 || SAFE.has(invocation(command).program);

function onlyLooks(command: SimpleCommand): boolean {
  const { program, args } = invocation(command);
  const changes =
    /^(?:sed|find)$/.test(program) && args.some((word) => /^-(?:i(?!name)|delete|exec)/.test(spelling(word)));
  return !command.writesFile && (isSafe(command) || (READERS.has(program) && !changes));
}

function hiddenByPipe(pipeline: SimpleCommand[]): SimpleCommand | undefined {
  const last = pipeline.at(-1) as SimpleCommand;
  const { program, args } = invocation(last);
  // With nothing to read, grep fails in its turn.
  const failsToo = /^e?grep$/.test(program) || (program === 'jq' && args.some((word) => spelling(word) === '-e'));
  if (failsToo || last.operator === '||' || pipeline.every(onlyLooks)) return undefined;
  const [first] = pipeline;
  return pipeline.slice(0, -1).find((command) => !isSafe(command) && (command === first || !onlyLooks(command)));
}

function hiddenBySemicolon(pipeline: SimpleCommand[]): SimpleCommand | undefined {
  const last = pipeline.at(-1) as SimpleCommand;
  if (last.operator !== ';' || !last.next || isSafe(last) || pipeline.every(onlyLooks)) return undefined;
  // `cmd; true` says that the failure does not matter.
  return /^(?:true|:|exit)$/.test(invocation(last.next).program) ? undefined : last;
}
