import maxSatisfying from 'semver/ranges/max-satisfying.js';
import validRange from 'semver/ranges/valid.js';
import { FetchFault } from './fault.ts';

/** OrchStep's ranges are npm's, with `latest`, and with commas between the terms that must all hold. */
export function newestAllowed(constraint: string, versions: string[]): string | undefined {
  const range = validRange(constraint === 'latest' ? '*' : constraint.replaceAll(',', ' '));
  if (range === null)
    throw new FetchFault(`\`${constraint}\` is no version`, 'write 1.2.3, ^1.2.0, ~1.2.0, >=1.2.0 or latest');
  return maxSatisfying(versions, range) ?? undefined;
}
