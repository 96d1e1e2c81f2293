import type { Command } from './index.ts';

/** As it was written, whatever its values hold. Such a command stops at its first failure. */
export const hasSeveralLines = (command: Command): boolean =>
  command.form === 'shell' && spansLines(command.script.map((part) => (typeof part === 'string' ? part : '_')));

export const spansLines = (texts: string[]): boolean => texts.join('').trim().includes('\n');
