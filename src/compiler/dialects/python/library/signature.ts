import { FunctionTable, type JinjaSignatures } from '../../../../jinja/library/signatures.ts';
import type { CallArguments } from '../../../../jinja/syntax/tree.ts';
import { unsupported } from '../../kit/faults.ts';
import { withTranslationFaults } from '../../kit/jinja-faults.ts';
import { NONE, type PythonValue } from '../values/code.ts';

export type Translations = JinjaSignatures<PythonValue>;

type Apply = (name: string, given: CallArguments<PythonValue>, ...self: PythonValue[]) => PythonValue;

/** The function that binds arguments to a library's signatures. `shown` words a name for messages. */
export function binderFor(library: Translations, shown: (name: string) => string): Apply {
  const functions = new FunctionTable(library, shown);
  return (name, given, ...self) => withTranslationFaults(() => functions.call(name, given, ...self));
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
