// The keywords that hold for one task, worked out with its variables.

import { str } from '../../../jinja/values/print.ts';
import { Dict, type JinjaValue } from '../../../jinja/values/value.ts';
import { entryNamed } from '../../../playbook/data.ts';
import { KEYWORDS, lackOfKeyword } from '../../../playbook/keywords.ts';
import { booleanOf } from '../../../playbook/modules/options.ts';
import type { TaskValues } from '../../../playbook/task-values.ts';
import type { PlayEntry } from '../../../program/playbook.ts';
import { fileAndLine } from '../../../program/span.ts';
import { RunError } from '../../../values/errors.ts';

/** No `ignore_errors` or `rescue` lets a host go on after it, since Ansible would not have failed there. */
export class Unsupported extends RunError {}

/** Says which value a fault is in. */
export function reading<Result>({ key, at }: PlayEntry, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof RunError) error.message = `${error.message} (in \`${key}\`, at ${fileAndLine(at)})`;
    throw error;
  }
}

export class TaskKeywords {
  /** `layers` are outermost first, and the task's own are the last. */
  constructor(
    private readonly layers: PlayEntry[][],
    private readonly values: TaskValues,
  ) {}

  /** For a keyword that is not inherited. */
  get own(): TaskKeywords {
    return new TaskKeywords(this.layers.slice(-1), this.values);
  }

  /** For a keyword that adds to those around it. */
  entries(key: string): PlayEntry[] {
    return this.layers.flatMap((layer) => entryNamed(layer, key) ?? []).filter(({ data }) => data !== null);
  }

  /** The innermost that is not `omit`, as `convert` reads it. */
  #nearest<Result>(key: string, convert: (value: JinjaValue) => Result): Result | undefined {
    for (const entry of this.entries(key).reverse()) {
      const found = reading(entry, () => {
        const value = this.values.fill(entry.data) ?? null;
        return value === null ? undefined : convert(value);
      });
      if (found !== undefined) return found;
    }
    return undefined;
  }

  value(key: string): JinjaValue | undefined {
    return this.#nearest(key, (value) => value);
  }

  text(key: string): string | undefined {
    return this.#nearest(key, str) || undefined;
  }

  flag(key: string): boolean | undefined {
    return this.#nearest(key, (value) => booleanOf(value) ?? misfit('true or false'));
  }

  number(key: string): number | undefined {
    return this.#nearest(key, (value) =>
      /^\s*-?\d+(\.\d*)?%?\s*$/.test(str(value)) ? Number.parseFloat(str(value)) : misfit('a number'),
    );
  }

  texts(key: string): string[] {
    return this.#nearest(key, (value) => [value].flat().map(str)) ?? [];
  }

  /** An empty list of conditions counts as none. */
  hasCondition(key: string): boolean {
    return this.entries(key).some(({ data }) => [data].flat().length > 0);
  }

  /** Whether all the conditions of this name hold. */
  holds(key: string): boolean {
    return this.entries(key).every((entry) => reading(entry, () => this.values.holds(entry.data)));
  }

  /** The tables of this name, outermost first. Each may be a list of tables. */
  tables(key: string): Dict[] {
    return this.entries(key).flatMap((entry) =>
      reading(entry, () =>
        [this.values.fill(entry.data) ?? []].flat().map((table) => (table instanceof Dict ? table : misfit('a table'))),
      ),
    );
  }

  /** Throws at the first keyword that scc does not honour. Those about sudo count only for a task that uses it. */
  refuseLacking(becomes: boolean): void {
    for (const [key, { lacks, honours, lacksValues }] of Object.entries(KEYWORDS)) {
      const isIdle = (key.startsWith('become_') && !becomes) || (key === 'poll' && !this.own.number('async'));
      if (isIdle || !(lacks ?? honours ?? lacksValues)) continue;
      this.#nearest(key, (value) => {
        const lack = lackOfKeyword(key, value);
        if (lack) throw new Unsupported(lack.message, lack.help);
        return value;
      });
    }
  }
}

function misfit(wanted: string): never {
  throw new RunError(`this must be ${wanted}`);
}
