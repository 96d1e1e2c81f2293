import type { Command } from './command.ts';
import type { Expr } from './expression.ts';
import type { Span } from './span.ts';

export interface InputShape {
  type: 'string' | 'integer' | 'number' | 'boolean' | 'path' | 'list' | 'object' | 'any';
  items?: InputShape;
  properties?: Record<string, InputShape>;
  optional?: boolean;
  /** As spelled. */
  choices?: string[];
  /** Must match the whole text. */
  pattern?: string;
  /** Bounds of a number, or of the length of a text or list. */
  min?: number;
  max?: number;
  /** An input that has a secret part is `secret` too, so that it is never shown or stored whole. */
  secret?: boolean;
}

export interface Input extends InputShape {
  name: string;
  /** The name as written, for `--help` and `SCC_VAR_…`. */
  written: string;
  label?: string;
  description?: string;
  default?: Expr;
  /** The default as written, for `--help`. */
  defaultSource?: string;
  /** It prints the value, and runs on this machine when there is no other, not even a default. */
  command?: Command;
  /** Only the items and properties that are marked `secret` are masked. */
  secretInParts?: boolean;
  /** It is `optional` only because nothing reads it. */
  isExcused?: true;
  readOnly?: boolean;
  filePicker?: boolean;
  at?: Span;
}

/** Whoever runs the scenario must give it. */
export const isRequired = (input: Input): boolean => !input.default && !input.command && !input.optional;
