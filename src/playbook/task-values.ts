import type { JinjaValue } from '../jinja/values/value.ts';
import type { PlayData } from '../program/playbook.ts';

/**
 * The variables of one host at one task, and the templates that read them. A fault is a RunError that names its file and
 * line where it has one. What these give is worked out, and is never taken for a template again.
 */
export interface TaskValues {
  /** Undefined when nothing sets it. */
  variable(name: string): JinjaValue | undefined;
  /** With every template in it filled in. A key or an item whose value is `omit` is left out, and `omit` itself is undefined. */
  fill(data: PlayData): JinjaValue | undefined;
  /** A condition such as `when`, or a list of them that must all hold. */
  holds(condition: PlayData): boolean;
  /** An expression without its braces, such as the `var` of `debug`. It may give an `Undefined`. */
  evaluate(expression: string): JinjaValue;
  /** As the `template` module renders this file. `settings` are its options, such as `trim_blocks`. */
  render(path: string, settings?: Map<string, JinjaValue>): string;
  /** Such as `items` for `with_items`. */
  lookup(name: string, terms: PlayData): JinjaValue[];
  /** The absolute path that a task means by this name, looked for in its role's and its play's `folder`. */
  findFile(folder: 'files' | 'templates' | 'vars', name: string): string | undefined;
  /** The same, with these on top: a loop's item, or the result that `until` tests. */
  with(variables: Map<string, JinjaValue>): TaskValues;
  /** Whether anything that it has given was made from a Vault value or from a `no_log` result. */
  readonly hasReadSecret: boolean;
}
