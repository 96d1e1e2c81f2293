import type { InputShape, Program, Type } from '../../program/index.ts';
import { siteVariables } from '../../program/site.ts';
import { constantOf } from '../../values/constants.ts';
import { badContract } from '../diagnostics/catalogue/site.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';

/** An input's computed default is converted in the run. A site variable's is not, so it must have its type already. */
export function checkSiteDefaults(program: Program, diagnostics: Diagnostics): void {
  for (const input of siteVariables(program)) {
    const { default: preset, written, at } = input;
    if (!preset || !at || constantOf(preset) !== undefined || fits(preset.type, input)) continue;
    const help = 'make it from inputs or variables of that type, or write it out';
    diagnostics.report(badContract(`the default of \`${written}\` is not sure to be of type ${input.type}`, help), at);
  }
}

function fits(found: Type | undefined, { type, items = { type: 'string' }, properties = {} }: InputShape): boolean {
  if (type === 'any') return true;
  if (found?.is === 'list') return type === 'list' && fits(found.items, items);
  if (found?.is === 'table')
    return (
      type === 'object' &&
      Object.entries(properties).every(([name, shape]) =>
        found.fields[name] ? fits(found.fields[name], shape) : shape.optional,
      )
    );
  return found?.is === (type === 'path' ? 'string' : type) || (found?.is === 'integer' && type === 'number');
}
