import { own } from '../../../../runtime/values/operators.ts';
import { makeTable, tableAt } from '../../../read/build.ts';
import { copyOf } from '../../../resolve/merge.ts';
import type { Fields } from '../../kit/fields.ts';
import { fieldsOf, refuseAt } from '../place.ts';
import type { Body, Step } from '../steps/body.ts';
import { suggestion } from '../translation.ts';
import { setting } from '../workflow/load.ts';
import { envVar } from './env-var.ts';
import { git } from './git.ts';
import { http } from './http.ts';
import { shell, wait } from './shell.ts';
import { assert, prompt, transform } from './values.ts';

export function functionBody(step: Step): Body {
  const functions = { shell, http, assert, env_var: envVar, prompt, transform, git, wait };
  const name = step.fields.scalar('func');
  const translate = own(functions, name?.text ?? 'shell');
  if (translate) return translate(step);
  const wayRound = suggestion(name?.text ?? '', Object.keys(functions), 'do the work in a `shell` step');
  refuseAt(step.place, `function \`${name?.text}\``, wayRound, name?.span ?? step.at);
  return { draft: { steps: [] }, result: () => ({ kind: 'any', js: 'null', maybe: true, constant: null }) };
}

/** A step's `args`, over what the configuration gives for its function. */
export function argumentsOf<Key extends string>(
  { fields, place, at }: Step,
  name: string,
  known: readonly Key[],
): Fields<Key> {
  const written = fields.get('args') ?? makeTable(at);
  const table = copyOf(tableAt(written) ?? makeTable(at));
  for (const defaults of setting(place.workflow, 'func', name))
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
