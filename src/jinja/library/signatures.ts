import { nearest } from '../../values/nearest.ts';
import { mistake, unsupported } from '../errors.ts';
import type { CallArguments } from '../syntax/tree.ts';

/**
 * Functions by signature: `split sep? maxsplit?`, or with other names, `length|count`. Each gets its arguments in the
 * signature's order, whether they were given by place or by name. `*` takes all that is given, as it is.
 */
export type JinjaSignatures<Item> = Record<string, (...args: never[]) => Item>;

export class FunctionTable<Item> {
  readonly #byName = new Map<string, { parameters: string[]; run: (...args: unknown[]) => Item }>();

  constructor(
    signatures: JinjaSignatures<Item>,
    /** Words a name for messages. */
    private readonly shown: (name: string) => string,
  ) {
    for (const [signature, run] of Object.entries(signatures)) {
      const [names = '', ...parameters] = signature.split(' ');
      for (const name of names.split('|')) this.#byName.set(name, { parameters, run: run as () => Item });
    }
  }

  get names(): string[] {
    return [...this.#byName.keys()];
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  expectName(name: string): void {
    this.#find(name);
  }

  /** `self` is what stands before the `|`, the `is` or the dot. */
  call(name: string, given: CallArguments<Item>, ...self: unknown[]): Item {
    const { run, parameters } = this.#find(name);
    return run(...self, ...(parameters[0] === '*' ? [given] : this.bind(name, given)));
  }

  /** The arguments in the signature's order. It fails if they do not fit, so it can check a call that is not made. */
  bind<Given>(name: string, { args, named }: CallArguments<Given>): (Given | undefined)[] {
    const { parameters } = this.#find(name);
    if (parameters[0] === '*') return args;
    const keys = parameters.map((parameter) => parameter.replace('?', ''));
    const takes = `here it takes ${keys.length > 0 ? keys.join(', ') : 'none'}`;
    const stray =
      [...named.keys()].find((key) => !keys.includes(key)) ?? (args.length > keys.length && `number ${args.length}`);
    if (stray) unsupported(`argument ${stray} of ${this.shown(name)}`, takes);
    const bound = keys.map((key, at) => (at < args.length ? args[at] : named.get(key)));
    const lacking = parameters.find((parameter, at) => !parameter.endsWith('?') && bound[at] === undefined);
    return lacking ? mistake(`${this.shown(name)} needs its ${lacking}`, takes) : bound;
  }

  #find(name: string): { parameters: string[]; run: (...args: unknown[]) => Item } {
    const found = this.#byName.get(name);
    if (found) return found;
    const near = nearest(name, this.#byName.keys());
    return unsupported(
      this.shown(name),
      near ? `did you mean \`${near}\`?` : 'work the value out in a command, and capture it',
    );
  }
}

/** Refuses the named arguments that a function with the signature `*` does not know. */
export function expectOnly(known: string[], { named }: CallArguments<unknown>, owner: string): void {
  const stray = [...named.keys()].find((name) => !known.includes(name));
  if (stray) unsupported(`argument ${stray} of \`${owner}\``, `here it takes ${known.join(', ') || 'none'} by name`);
}
