import { UsageError } from '../../../values/errors.ts';
import type { Choice, Filled } from '../api.ts';

interface Types {
  string: string;
  number: number;
  boolean: boolean;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

/** A JSON object whose fields are checked as they are read. No message repeats a value, which may be a secret. */
export class RequestBody {
  readonly #fields: Record<string, unknown>;

  constructor(text: string) {
    let parsed: unknown;
    try {
      parsed = JSON.parse(text || '{}');
    } catch {
      parsed = undefined;
    }
    if (!isRecord(parsed)) throw new UsageError('the request must be a JSON object');
    this.#fields = parsed;
  }

  required<Name extends keyof Types>(name: string, type: Name): Types[Name] {
    const value = this.#fields[name];
    if (typeof value !== type) throw new UsageError(`the request's "${name}" must be a ${type}`);
    return value as Types[Name];
  }

  optional<Name extends keyof Types>(name: string, type: Name): Types[Name] | undefined {
    return this.#fields[name] === undefined ? undefined : this.required(name, type);
  }

  choice(): Choice {
    const [environment, entry] = [this.optional('environment', 'string'), this.optional('entry', 'string')];
    const { inventories } = this.#fields;
    if (inventories !== undefined && !isTextList(inventories))
      throw new UsageError('the request\'s "inventories" must be a list of strings');
    return { file: this.required('file', 'string'), environment, entry, inventories };
  }

  filled(): Filled {
    const { values = {} } = this.#fields;
    if (!isRecord(values) || Object.values(values).some((value) => typeof value !== 'string'))
      throw new UsageError('the request\'s "values" must be an object of strings');
    return {
      ...this.choice(),
      values: values as Record<string, string>,
      revision: this.optional('revision', 'string'),
    };
  }
}
