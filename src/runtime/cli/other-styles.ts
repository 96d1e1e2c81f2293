import type { CommandLineStyle, Program } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { inputsOf, promptsOf } from '../../program/walk.ts';
import type { Flag } from '../../usage/flags.ts';
import { UsageError } from '../../values/errors.ts';
import type { GivenInput } from '../../values/given-input.ts';
import { own } from '../../values/operators.ts';
import { givenValue } from '../inputs/given.ts';
import { PIPED, withPipedText } from '../inputs/piped.ts';
import { readVariableFile } from '../inputs/variable-file.ts';
import type { RunOptions } from '../options.ts';

/** Translates a command line written for another tool into scc's flags. scc's own flags keep their meaning. */
export function restyle(argv: string[], known: Flag[], style: CommandLineStyle): string[] {
  const rest = [...argv];
  const words: string[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') return [...words, word, ...rest];
    const [, flag, attached] = /^(--[^=]+|-[^-])(?:=?(.+)|=)?$/s.exec(word) ?? [];
    const isOurs = known.some(({ name, alias, short }) =>
      [`--${name}`, `--${alias}`, `-${short}`].includes(flag ?? ''),
    );
    const value = (): string => attached ?? (word.endsWith('=') ? '' : takeValue(flag ?? word, rest));
    words.push(...((flag && !isOurs && translate(flag, attached, value, style)) || [word]));
  }
  return words;
}

function takeValue(flag: string, rest: string[]): string {
  const value = rest.shift();
  if (value === undefined || value.startsWith('--')) throw new UsageError(`${flag} needs a value`);
  return value;
}

function translate(
  flag: string,
  attached: string | undefined,
  value: () => string,
  style: CommandLineStyle,
): string[] | undefined {
  const alternative = own(style.refused ?? {}, flag.replace(/\..*/s, '.'));
  if (alternative) throw new UsageError(`${flag} is not supported`, alternative);
  const alias = own(style.aliases ?? {}, flag);
  if (Array.isArray(alias)) return attached === undefined ? alias : [...alias, attached];
  if (alias) {
    const chosen = own(alias, value());
    if (!chosen) throw new UsageError(`${flag} must be one of ${Object.keys(alias).join(', ')}`);
    return chosen;
  }
  if (flag === style.inputFromEnv) return [`--var=${fromEnv(flag, value())}`];
  if (flag === style.pipedText?.flag) return [`--var=${value()}=${PIPED}`];
  return style.inputsAsFlags && flag.startsWith('--') ? [`--var=${flag.slice(2)}=${value()}`] : undefined;
}

function fromEnv(flag: string, name: string): string {
  if (name.includes('=')) return name;
  if (process.env[name] === undefined)
    throw new UsageError(`${flag} names ${name}, which is not set in the environment`);
  return `${name}=${process.env[name]}`;
}

/** The run's inputs, with those on standard input beneath them, and without names that the style lets pass. */
export async function styledInputs(
  program: Program,
  { inputs: given = [], env, entry }: Omit<RunOptions, 'folder'>,
): Promise<GivenInput[]> {
  const { inputsOnStdin, pipedText, ignoresUnknownInputs } = program.commandLine ?? {};
  const chosen = program.entries.filter(({ name }) => canonicalName(name ?? '') === canonicalName(entry ?? ''));
  const declared = [...program.inputs, ...chosen.flatMap(inputsOf), ...chosen.flatMap(promptsOf)];
  const isDeclared = ({ name }: GivenInput): boolean => declared.some((input) => input.name === canonicalName(name));
  // A pipe that nobody closes would hold the run up, so it is read only when it could matter.
  const wantsStdin =
    inputsOnStdin && declared.some((input) => !givenValue(input, { given, env })) && !process.stdin.isTTY;
  const piped = wantsStdin ? await readVariableFile('-', env) : [];
  const all = [...piped.filter(isDeclared), ...(ignoresUnknownInputs ? given.filter(isDeclared) : given)];
  const wanting = declared.find((input) => input.name === pipedText?.input && !givenValue(input, { given, env }));
  if (!wanting && !all.some(({ value }) => value === PIPED)) return all;
  if (!pipedText) throw new UsageError('standard input cannot be read here', 'give the value with --var or --var-file');
  return withPipedText(all, wanting?.name);
}
