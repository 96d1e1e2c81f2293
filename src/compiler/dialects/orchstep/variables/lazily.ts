import type { GoValue } from '../../go-template/values/value.ts';
import type { VariableLookup } from '../context/place.ts';

/** Works each name out when it is first read. Within its own value, a name means the variable that it hides. */
export function lazily(resolve: VariableLookup, hidden: VariableLookup): VariableLookup {
  const known = new Map<string, GoValue | undefined>();
  return (name, use) => {
    if (!known.has(name)) known.set(name, undefined).set(name, resolve(name, use));
    return known.get(name) ?? hidden(name, use);
  };
}
