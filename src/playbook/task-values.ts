import type { JinjaValue } from '../jinja/values/value.ts';
import type { PlayData } from '../program/playbook.ts';

/**
 * The variables of one host at one task, and the templates that read them. A fault is a RunError that names its file and
 * line where it has one. What these give is worked out, and is never taken for a template again.
 */
export interface TaskValues {
  /** Undefined when nothing sets it. */
  variable(name: string): JinjaValue | undefined;
  /** With every template in it filled in. A key whose value is `omit` is left out, and `omit` itself is undefined. */
  fill(data: PlayData): JinjaValue | undefined;
  /** A condition such as `when`, or a list of them that must all hold. */
  holds(condition: PlayData): boolean;
  /** An expression as the playbook has it, such as the `var` of `debug`. It may give an `Undefined`. */
  evaluate(expression: PlayData): JinjaValue;
  /** As the `template` module renders this file. `settings` are its options, such as `trim_blocks`. */
  render(path: string, settings?: Map<string, JinjaValue>): string;
  /** The bytes of a file of this machine, opened if it is a Vault file. */
  readFile(path: string): Buffer;
  /** Such as `items` for `with_items`. `folder` is where the task's module has its files, for `first_found`. */
  lookup(name: string, terms: PlayData, folder?: 'files' | 'templates' | 'vars'): JinjaValue[];
  /** The absolute path that a task means by this name, looked for in its role's and its play's `folder`. */
  findFile(folder: 'files' | 'templates' | 'vars', name: string): string | undefined;
  /** The same, with these on top: a loop's item, or the result that `until` tests. */
  with(variables: Map<string, JinjaValue>): TaskValues;
  /** Whether anything that it has given was made from a Vault value or from a `no_log` result. */
  readonly hasReadSecret: boolean;
  /** Whether a host or a lookup has had a part in anything that it has given. */
  readonly hasReadUntrusted: boolean;
  /** With `***` for each secret that it has given, even one that is too short to be masked in all output. */
  masked(value: JinjaValue): JinjaValue;
}
