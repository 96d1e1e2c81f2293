import type { Input } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import type { GivenInput } from '../../values/given-input.ts';

export interface GivenSources {
  /** Weakest first. */
  given: GivenInput[];
  env: Record<string, string | undefined>;
}

/** The strongest value from the command line, a variable file or the environment. */
export function givenValue(input: Input, { given, env }: GivenSources): GivenInput | undefined {
  const named = given.findLast(({ name, value }) => canonicalName(name) === input.name && (value ?? null) !== null);
  if (named) return named;
  const spellings = [input.written, input.name, input.written.toUpperCase(), input.name.toUpperCase()];
  const origin = spellings.map((name) => `SCC_VAR_${name}`).find((name) => env[name] !== undefined);
  return origin ? { name: input.name, value: env[origin], origin } : undefined;
}
