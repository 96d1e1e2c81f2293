import { printable } from '../../values/display.ts';
import { RunError } from '../../values/errors.ts';
import type { Question } from '../options.ts';
import type { Screen } from '../report/screen.ts';

/** What was typed or pasted beyond the last answer. */
let typedAhead = '';

export const hasTerminal = (): boolean => process.stderr.isTTY && process.stdin.isTTY;

export async function askOnTerminal(question: Question, screen: Screen, signal?: AbortSignal): Promise<string> {
  const read = (prompt: string, hidden = false): Promise<string> => readLine(screen, printable(prompt), hidden, signal);
  if (question.about === 'confirm') {
    const prompt = `${question.text.trimEnd()}${/yes\/no/.test(question.text) ? '' : ' (yes/no)'} `;
    for (;;) {
      const answer = (await read(prompt)).trim();
      if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer) ? 'yes' : 'no';
    }
  }
  if (question.about !== 'input') return read(withColon(question.text), question.about === 'secret');

  const { input, fallback, problem, askedBy } = question;
  const choices = input.secret ? [] : (input.choices ?? []);
  // Numbering choices that are numbers would make "2" mean two things.
  const numbered = input.type !== 'list' && !choices.some((choice) => /^\d+$/.test(choice));
  if (problem) screen.line(screen.paint('red', printable(problem)));
  else {
    if (input.description) screen.line(screen.paint('dim', printable(input.description)));
    for (const [index, choice] of choices.entries()) screen.line(`  ${numbered ? `${index + 1})` : '-'} ${choice}`);
  }
  const hint = { boolean: ' (yes/no)', list: ' (a,b,c)', object: ' (JSON)' }[input.type as string] ?? '';
  const preset = fallback === undefined ? '' : ` [${input.secret ? '***' : fallback}]`;
  const host = askedBy?.host ? `[${askedBy.host}] ` : '';
  const answer = await read(withColon(`${host}${input.label ?? input.written}${hint}${preset}`), input.secret);
  return (numbered && /^\d+$/.test(answer) && choices[Number(answer) - 1]) || answer;
}

const withColon = (text: string): string => `${text.trimEnd()}${/[:?]\s*$/.test(text) ? '' : ':'} `;

/** The terminal edits a visible line itself; a hidden one is read key by key. */
async function readLine(screen: Screen, prompt: string, hidden: boolean, signal?: AbortSignal): Promise<string> {
  const { stdin } = process;
  if (hidden) stdin.setRawMode(true);
  screen.beginQuestion(prompt);
  let echoed = false;
  try {
    while (!/[\r\n]/.test(typedAhead)) await nextKeys(signal);
    const [whole = '', line = ''] = /^([^\r\n]*)(?:\r\n?|\n)/.exec(typedAhead) ?? [];
    typedAhead = typedAhead.slice(whole.length);
    echoed = !hidden;
    return line;
  } catch (error) {
    typedAhead = '';
    throw error;
  } finally {
    stdin.pause();
    if (hidden) stdin.setRawMode(false);
    screen.endQuestion(echoed);
  }
}

function nextKeys(signal?: AbortSignal): Promise<void> {
  const { stdin } = process;
  return new Promise((resolve, reject) => {
    const stopListening = (): void => {
      stdin.off('data', onKeys).off('end', onEnd).off('error', onEnd);
      signal?.removeEventListener('abort', onEnd);
    };
    const onEnd = (): void => {
      stopListening();
      reject(new RunError('the question was not answered'));
    };
    const onKeys = (keys: string): void => {
      // In raw mode Ctrl-C is only a key, so send the signal that it stands for.
      if (keys.includes('\x03')) process.kill(process.pid, 'SIGINT');
      else if (keys.includes('\x04')) onEnd();
      else {
        typedAhead = [...keys].reduce(applyKey, typedAhead);
        stopListening();
        resolve();
      }
    };
    if (signal?.aborted || stdin.readableEnded) return onEnd();
    signal?.addEventListener('abort', onEnd);
    stdin.setEncoding('utf8').on('data', onKeys).on('end', onEnd).on('error', onEnd).resume();
  });
}

function applyKey(typed: string, key: string): string {
  if (key === '\x7f' || key === '\b') return typed.replace(/.$/u, '');
  return key === '\x15' ? typed.replace(/.*$/, '') : typed + key;
}
