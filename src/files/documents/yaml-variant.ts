import type { Span } from '../../program/index.ts';
import type { Message } from '../../values/message.ts';
import type { ScalarNode } from './node.ts';

/** How another tool's YAML differs from a scenario's. */
export interface YamlVariant {
  /** The tags to accept beside the standard ones. */
  tags: readonly string[];
  /** The value of a scalar that has no quotes. */
  plain?(text: string, span: Span): ScalarNode;
  /** If a key may be given twice: the warning for the first, whose value is replaced. */
  replacedKey?(key: string): Message;
}
