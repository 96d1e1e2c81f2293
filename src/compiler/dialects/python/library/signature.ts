import type { CallArguments } from '../../../../jinja/tree.ts';
import { mistake, unsupported } from '../../kit/faults.ts';
import { suggestion } from '../../kit/names.ts';
import { NONE, type PythonValue } from '../values/code.ts';

/** Translations by signature: `split sep? maxsplit?`, or with other names, `length|count`. `*` takes all that is given. */
export type Translations = Record<string, (...args: never[]) => PythonValue>;

type Apply = (name: string, given: CallArguments<PythonValue>, ...self: PythonValue[]) => PythonValue;

/** The function that binds arguments to a library's signatures. `shown` words a name for messages. */
export function binderFor(library: Translations, shown: (name: string) => string): Apply {
  const byName = new Map(
    Object.entries(library).flatMap(([signature, run]) => {
      const [names = '', ...parameters] = signature.split(' ');
      return names
        .split('|')
        .map((name) => [name, { parameters, run: run as (...args: unknown[]) => PythonValue }] as const);
    }),
  );
  return (name, { args, named }, ...self) => {
    const found = byName.get(name);
    if (!found)
      unsupported(shown(name), suggestion(name, byName.keys(), 'work the value out in a command, and capture it'));
    const { parameters, run } = found;
    if (parameters[0] === '*') return run(...self, { args, named });
    const keys = parameters.map((parameter) => parameter.replace('?', ''));
    const takes = `here it takes ${keys.length > 0 ? keys.join(', ') : 'none'}`;
    const stray =
      [...named.keys()].find((key) => !keys.includes(key)) ?? (args.length > keys.length && `number ${args.length}`);
    if (stray) unsupported(`argument ${stray} of ${shown(name)}`, takes);
    const bound = keys.map((key, at) => args[at] ?? named.get(key));
    const lacking = parameters.find((parameter, at) => !parameter.endsWith('?') && !bound[at]);
    return lacking ? mistake(`${shown(name)} needs its ${lacking}`, takes) : run(...self, ...bound);
  };
}

/** Arguments up to the last that was given. */
export const givenArguments = (...args: (PythonValue | undefined)[]): PythonValue[] =>
  args.slice(0, args.findLastIndex(Boolean) + 1).map((arg) => arg ?? NONE);

/** The text of an argument that decides what the translation is. */
export const writtenText = ({ constant }: PythonValue, what: string): string =>
  typeof constant === 'string' ? constant : unsupported(`computed ${what}`, 'write it out in quotes');

/** Whether such an argument is true. */
export function isOn(flag: PythonValue | undefined): boolean {
  if (flag && flag.constant === undefined)
    unsupported('computed switch of a filter', 'write true or false, and choose between the two with `if`');
  return Boolean(flag?.constant);
}
