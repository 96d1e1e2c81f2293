import type { Value } from './value.ts';

/** A value for an input, from the command line, a variable file or a form. */
export interface GivenInput {
  name: string;
  /** Text is converted to the input's type. */
  value: Value;
  /** For messages: `--var`, or `vars.yaml:3`. */
  origin: string;
  /** The parts of the value that came out of a Vault. Absent if none did. */
  secrets?: Value[];
}
