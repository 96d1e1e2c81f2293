import { FIXED_HOSTS, type Flag, SITE_FLAGS } from '../../usage/flags.ts';
import { UsageError } from '../../values/errors.ts';
import type { GivenInput } from '../../values/given-input.ts';
import { nearest } from '../../values/nearest.ts';

export interface RunArguments {
  /** What is not an option: the entry point, and before it the FILE of `scc interpret`. */
  words: string[];
  /** What follows `--`. */
  args: string[];
  vars: GivenInput[];
  /** By long name, the values of each option that was given, in order. A switch has none. */
  flags: Record<string, string[] | undefined>;
}

/** Throws a UsageError, which repeats no `--var` value: nobody knows yet which are secret. */
export function parseArguments(argv: string[], known: Flag[]): RunArguments {
  const rest = [...argv];
  const words: string[] = [];
  const flags: RunArguments['flags'] = {};
  for (let word = rest.shift(); word !== undefined && word !== '--'; word = rest.shift()) {
    const [, written, attached] = /^(--[^=]+|-[^-])(.*)$/s.exec(word) ?? [];
    if (!written) {
      words.push(word);
      continue;
    }
    const flag = findFlag(written, known);
    // `--version 1.2`, meant as an input, would run nothing and succeed.
    if (written === '--version' && /^[^-]/.test(attached || (rest[0] ?? '')))
      throw new UsageError('--version takes no value', 'an input is given as --var version=VALUE');
    const values = flags[flag.name] ?? [];
    flags[flag.name] = values;
    if (flag.value) values.push(checkValue(flag, attached ? attached.replace(/^=/, '') : nextValue(rest)));
    else if (attached?.startsWith('=')) throw new UsageError(`${written} takes no value`);
    else if (attached) rest.unshift(`-${attached}`);
  }
  return { words, args: rest, vars: (flags.var ?? []).map(toInput), flags };
}

function findFlag(written: string, known: Flag[]): Flag {
  const spellings = ({ name, alias, short }: Flag): string[] => [`--${name}`, `--${alias ?? name}`, `-${short ?? '-'}`];
  const flag = known.find((each) => spellings(each).includes(written));
  if (flag) return flag;
  const isBundle = known.some(({ name }) => name === 'verify');
  if (isBundle && SITE_FLAGS.flatMap(spellings).includes(written))
    throw new UsageError(FIXED_HOSTS.message, FIXED_HOSTS.help);
  if (isBundle && written === '--env')
    throw new UsageError('unknown option --env', 'a bundle holds one environment, which scc build --env chooses');
  const name = written.slice(2);
  const names = known.map((each) => each.name);
  const near = name && (nearest(name, names) ?? names.find((each) => each.startsWith(name)));
  const help = near ? `did you mean --${near}?` : 'inputs are given as --var NAME=VALUE; --help lists the options';
  throw new UsageError(`unknown option ${written}`, help);
}

/** An option is never taken for a value, so `--report --dry-run` cannot become a real run. */
const nextValue = (rest: string[]): string | undefined => (/^-./.test(rest[0] ?? '') ? undefined : rest.shift());

function checkValue({ name, value: kind, choices }: Flag, value: string | undefined): string {
  if (!value?.trim()) throw new UsageError(`--${name} needs a value`, `write --${name} ${choices?.join('|') ?? kind}`);
  if (!choices) return value;
  if (choices.includes(value.toLowerCase())) return value.toLowerCase();
  throw new UsageError(`--${name} must be one of ${choices.join(', ')}, not ${JSON.stringify(value)}`);
}

function toInput(assignment: string): GivenInput {
  const equals = assignment.indexOf('=');
  if (equals < 1) throw new UsageError('--var takes NAME=VALUE', 'write it with no space around the =');
  return { name: assignment.slice(0, equals), value: assignment.slice(equals + 1), origin: '--var' };
}
