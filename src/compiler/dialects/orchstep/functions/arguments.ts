import { makeTable, tableAt } from '../../../../files/documents/build.ts';
import { copyOf } from '../../../../files/documents/merge.ts';
import type { Fields } from '../../kit/fields.ts';
import { fieldsOf } from '../context/place.ts';
import type { WorkflowStep } from '../context/step.ts';
import { settingsAt } from '../workflow/load.ts';

/** A step's `args`, over what the configuration gives for its function. */
export function argumentsOf<Key extends string>(
  { fields, place, at }: WorkflowStep,
  name: string,
  known: readonly Key[],
): Fields<Key> {
  const written = fields.get('args') ?? makeTable(at);
  const table = copyOf(tableAt(written) ?? makeTable(at));
  for (const defaults of settingsAt(place.workflow, 'func', name))
    for (const [key, span] of defaults.keys) {
      const [mine, theirs] = [table.fields[key], defaults.fields[key]];
      table.keys.set(key, table.keys.get(key) ?? span);
      const isBoth = mine?.kind === 'table' && theirs?.kind === 'table';
      table.fields[key] = isBoth
        ? { ...mine, fields: { ...theirs.fields, ...mine.fields }, keys: new Map([...theirs.keys, ...mine.keys]) }
        : (mine ?? theirs);
    }
  return fieldsOf(written.kind === 'table' ? table : written, `the \`args\` of ${name}`, known, place);
}
