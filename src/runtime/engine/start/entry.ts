import type { Entry, Program } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { UsageError } from '../../../values/errors.ts';
import { nearest } from '../../../values/nearest.ts';

export function chooseEntry({ entries }: Program, wanted: string | undefined): Entry {
  const found = entries.find(({ name }) => (name && canonicalName(name)) === (wanted && canonicalName(wanted)));
  if (found) return found;
  const names = entries.flatMap(({ name }) => name ?? []);
  const choices = names.length > 0 ? `the entry points are ${names.join(', ')}` : 'it has no public sequences';
  if (wanted === undefined) throw new UsageError('this scenario has no steps of its own; name an entry point', choices);
  if (wanted.includes('='))
    throw new UsageError(`${wanted.split('=')[0]}=… is no entry point`, 'an input is given as --var NAME=VALUE');
  const near = nearest(wanted, names);
  throw new UsageError(`there is no entry point "${wanted}"`, near ? `did you mean "${near}"?` : choices);
}
