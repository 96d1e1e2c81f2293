import { FetchFault } from './fault.ts';

/** Major, minor and patch. A constraint may leave out the later ones. */
type VersionNumbers = number[];

const RELEASE = /^v?(\d+)\.(\d+)\.(\d+)$/;
const TERM = /^(\^|~|[<>]=?|!?=)?v?(\d+(?:\.\d+){0,2})(?:\.[x*]){0,2}$/;

const numbersOf = (version: string): VersionNumbers | undefined => RELEASE.exec(version)?.slice(1).map(Number);

/** Negative if the version is the earlier, in as many numbers as the bound has. */
const compare = (version: VersionNumbers, bound: VersionNumbers): number =>
  bound.map((number, at) => (version[at] ?? 0) - number).find((difference) => difference !== 0) ?? 0;

function meets(version: VersionNumbers, term: string): boolean {
  const [, operator = '=', written] = TERM.exec(term) ?? [];
  if (!written) throw new FetchFault(`\`${term}\` is no version`, 'write 1.2.3, ^1.2.0, ~1.2.0, >=1.2.0 or latest');
  const bound = written.split('.').map(Number);
  const order = compare(version, bound);
  if (operator === '^' || operator === '~') {
    // `^` keeps the numbers up to the first that is not 0, and `~` the first two.
    const kept = operator === '~' ? 2 : bound.findIndex((number) => number > 0) + 1 || bound.length;
    return order >= 0 && compare(version, bound.slice(0, kept)) === 0;
  }
  if (operator === '!=') return order !== 0;
  return operator.includes(order === 0 ? '=' : order < 0 ? '<' : '>');
}

/** Terms with commas or spaces between them must all hold, and `||` parts alternatives. A pre-release must be named exactly. */
export function allows(constraint: string, version: string): boolean {
  const bare = (text: string): string => text.replace(/^=?v?/, '');
  if (/^=?v?\d+\.\d+\.\d+[-+]\S+$/.test(constraint)) return bare(constraint) === bare(version);
  const numbers = numbersOf(version);
  if (!numbers || /^(\*|latest|)$/.test(constraint)) return !!numbers;
  return constraint.split('||').some((alternative) => {
    const terms = alternative
      .trim()
      .replace(/([<>=^~])\s+/g, '$1')
      .split(/[\s,]+/);
    return terms.map((term) => meets(numbers, term)).every(Boolean);
  });
}

export const newestAllowed = (constraint: string, versions: string[]): string | undefined =>
  versions
    .filter((version) => allows(constraint, version))
    .sort((first, second) => compare(numbersOf(first) ?? [], numbersOf(second) ?? []))
    .at(-1);
