import { unsupported } from '../../../jinja/errors.ts';
import { shortName } from '../../../jinja/filters/index.ts';
import { expectOnly } from '../../../jinja/library/signatures.ts';
import { nearest } from '../../../values/nearest.ts';
import type { PlayLookup } from './definition.ts';
import { FILE_LOOKUPS } from './files.ts';
import { ini } from './ini.ts';
import { LIST_LOOKUPS } from './lists.ts';
import { password } from './password.ts';
import { RUN_LOOKUPS } from './run.ts';
import { sequence } from './sequence.ts';

/** Each is also a `with_NAME`. */
export const LOOKUPS: Record<string, PlayLookup> = {
  ...LIST_LOOKUPS,
  ...FILE_LOOKUPS,
  ...RUN_LOOKUPS,
  ini,
  password,
  sequence,
};

/** Fails if scc lacks it, or one of these options. */
export function lookupNamed(written: string, named: Map<string, unknown> = new Map()): PlayLookup['run'] {
  const name = shortName(written).replace(/^community\.general\./, '');
  const lookup = Object.hasOwn(LOOKUPS, name) ? LOOKUPS[name] : undefined;
  if (!lookup) {
    const near = nearest(name, Object.keys(LOOKUPS));
    unsupported(`lookup \`${written}\``, near ? `did you mean \`${near}\`?` : "get the value with `lookup('pipe', …)`");
  }
  expectOnly(lookup.options ?? [], { args: [], named }, `lookup('${name}')`);
  return lookup.run;
}
