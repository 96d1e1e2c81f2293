import { isGatheredFact, lackingFact } from './names.ts';

const NAMED =
  /\bansible_facts(?:\.get\(\s*['"]|\s*\[\s*['"]|\.(?!get\b|keys\b|items\b|values\b))(\w+)(?:['"]\s*[\]),]|(?![\w'"]))/g;
/** The table as a whole, or a name that is put together. */
const COMPUTED = /\bansible_facts\b|\bansible_(?!\w)|\bhostvars\b|\bvars\s*[[.|}]|\bvarnames\b|['".]vars['"]\s*,/;
/** Names that start like a fact, and are neither one nor an interface. */
const SETTINGS =
  /^(?:managed|host|port|user|connection|version|verbosity|(?:check|diff)_mode|loop\w*|(?:ssh|become|play|role|failed|python)_\w+|become|password)$/;

/** Says whether templates in these texts may read a fact, which is named without `ansible_`. Unknown ones may. */
export function factsReadIn(texts: string[] | undefined): (fact: string) => boolean {
  if (!texts) return () => true;
  const names = new Set<string>();
  for (const text of texts) {
    if (COMPUTED.test(text.replace(NAMED, ''))) return () => true;
    for (const [, name = ''] of text.matchAll(NAMED)) names.add(name.replace(/^ansible_/, ''));
    for (const [, name = ''] of text.matchAll(/\bansible_(?!facts\b)(\w+)/g)) names.add(name);
  }
  const mayBeInterface = (name: string): boolean => !isGatheredFact(name) && !lackingFact(name) && !SETTINGS.test(name);
  if ([...names].some(mayBeInterface)) names.add('interfaces');
  return (fact) => names.has(fact);
}
