import type { CommandAction, Expr, LocalPath } from '../program/index.ts';
import { UnknownValue } from '../values/context.ts';
import { RunError } from '../values/errors.ts';
import { quoteWord, renderScript } from '../values/render-script.ts';
import { toText } from '../values/text.ts';
import type { ActionContext, TemplateFiller } from './engine/action-context.ts';
import type { Job } from './hosts/machine.ts';

export interface FilledCommand {
  /** As a person would have typed it. */
  shown: string;
  load(): Promise<Pick<Job, 'program' | 'values'>> | Pick<Job, 'program' | 'values'>;
}

type CommandContext = TemplateFiller & Pick<ActionContext, 'masker' | 'files' | 'log'>;

type WrittenCommand = Pick<CommandAction, 'command' | 'shell' | 'errexit'>;

export function fillCommand({ command, shell, errexit }: WrittenCommand, context: CommandContext): FilledCommand {
  const mask = (text: string): string => context.masker.mask(text);
  if (command.form === 'file') return scriptFile(command.file, shell, context);
  if (command.form === 'shell') {
    const { code, values, shown } = renderScript(command.script, context.value, mask);
    return { shown, load: () => ({ program: { code: withoutNul(code), shell, errexit }, values }) };
  }
  const argv = command.words.flatMap((word) => argumentsOf(word, context)).map(withoutNul);
  if (!argv[0]) throw new RunError('the command names no program: its first word is empty');
  return { shown: argv.map(mask).map(quoteWord).join(' '), load: () => ({ program: { argv } }) };
}

function argumentsOf(word: Expr, context: CommandContext): string[] {
  try {
    const value = context.value(word);
    return (Array.isArray(value) ? value : [value]).map((item) => toText(item, word));
  } catch (error) {
    if (error instanceof UnknownValue) return [context.text(word)];
    throw error;
  }
}

function withoutNul(text: string): string {
  if (!text.includes('\0')) return text;
  throw new RunError('the command holds a NUL byte, which no command line can carry', 'give such data through `stdin`');
}

function scriptFile(path: LocalPath, shell: string | undefined, context: CommandContext): FilledCommand {
  const source = context.sourcePath(path);
  return {
    shown: `script ${source.path}`,
    async load() {
      const saved = await context.files.read(source);
      if (!saved) throw new RunError(`the script \`${source.path}\` does not exist`);
      const file = asSavedOnUnix(saved);
      if (file !== saved)
        context.log('warn', `${source.path} was saved on Windows or an old Mac: it runs as UTF-8 with LF line ends`);
      return { program: { file, shell } };
    },
  };
}

/** Only a text whose every line ends in CRLF, or in CR, loses them: anywhere else a CR may be data. */
function asSavedOnUnix(saved: Buffer): Buffer {
  const isWide = saved[0] === 0xff && saved[1] === 0xfe;
  const bytes = isWide ? Buffer.from(saved.toString('utf16le')) : saved;
  const original = bytes.toString('latin1');
  if (original.includes('\0')) return saved;
  const text = original.replace(/^\xef\xbb\xbf/, '');
  const plain = /(^|[^\r])\n/.test(text) ? text : text.replace(text.includes('\n') ? /\r\n/g : /\r/g, '\n');
  return plain === original ? saved : Buffer.from(plain, 'latin1');
}
