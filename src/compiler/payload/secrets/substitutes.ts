import { builders } from '../../../program/builders.ts';
import type { Expr, Input, Program } from '../../../program/index.ts';
import { allExpressions, expressionsIn } from '../../../program/walk.ts';
import { variablesRead } from '../../program-queries.ts';
import { declarationsOf, loginsOf } from './declarations.ts';
import { LOGIN_FIELDS, type LoginField, type WrittenSecret } from './find.ts';

interface Substitute {
  what: string;
  supply: string;
  /** What takes the secret's place; none when leaving it empty makes the run look elsewhere. */
  expr?: Expr;
}

const LOGIN: Record<LoginField, { words: string; env: string }> = {
  password: { words: 'password', env: 'SCC_PASSWORD' },
  sudoPassword: { words: 'sudo password', env: 'SCC_SUDO_PASSWORD' },
  passphrase: { words: 'passphrase', env: 'SCC_PASSPHRASE' },
};

const asInput = (name: string): string => `set SCC_VAR_${name.toUpperCase()} or give \`${name}\` in a --var-file`;

/** Decides how a bundle gets each secret. Two different secrets never come from the same place. */
export class Substitutes {
  /** The names in use, in capitals as in `SCC_VAR_NAME`. */
  readonly #taken: Set<string>;
  /** The name of the input that was added for each secret. */
  readonly #inputs = new Map<string, string>();
  readonly #givenBySteps: Set<Input>;
  /** The different secrets for each kind of use, such as `password`. */
  readonly #texts = new Map<string, Set<string>>();
  /** For each name of an inventory's secret, the first host that has each of its values. */
  readonly #holders = new Map<string, Map<string, string>>();
  readonly #envNames: string[];
  readonly #readOutsideLogins: Set<string>;

  constructor(
    readonly program: Program,
    readonly secrets: WrittenSecret[],
  ) {
    const { variables, inputs, env, calledInputs } = declarationsOf(program);
    for (const { use, text } of secrets)
      this.#texts.set(use.as, (this.#texts.get(use.as) ?? new Set<string>()).add(text));
    this.#givenBySteps = new Set(calledInputs);
    this.#envNames = env.map(({ name }) => name);
    const reads = secrets.length > 0 ? variablesRead(program) : [];
    this.#taken = new Set(
      [...reads, ...[...variables.flat(), ...inputs].map(({ name }) => name)].map((name) => name.toUpperCase()),
    );
    for (const { use, text } of secrets) {
      if (!('name' in use) || use.host === undefined) continue;
      const holders = this.#holders.get(use.name) ?? new Map<string, string>();
      this.#holders.set(use.name, holders.set(text, holders.get(text) ?? use.host));
    }
    for (const name of this.#holders.size > 0 ? namesOnlyHostsHave(program) : [])
      this.#taken.delete(name.toUpperCase());
    const logins = variablesRead(loginsOf(program).map((login) => LOGIN_FIELDS.map((field) => login[field])));
    const count = (names: string[], name: string): number => names.filter((each) => each === name).length;
    const variablesHolding = new Set(secrets.flatMap(({ variable }) => variable ?? []));
    this.#readOutsideLogins = new Set([...variablesHolding].filter((name) => count(reads, name) > count(logins, name)));
  }

  nameOf({ use, input, variable }: WrittenSecret): string {
    if (input) return `the default of \`${input.written}\``;
    if (variable) return `the secret in \`${variable}\``;
    return 'name' in use ? `the value of \`${use.name}\`` : `the ${LOGIN[use.as].words}`;
  }

  of(secret: WrittenSecret): Substitute {
    const what = this.nameOf(secret);
    const { use, input, variable } = secret;
    if (input && !this.#givenBySteps.has(input)) return { what, supply: asInput(input.name) };
    if (variable && (this.#readOutsideLogins.has(variable) || 'name' in use))
      return { what, ...this.#forVariable(secret, variable) };
    if (!('name' in use)) return { what, ...this.#forLogin(secret, use.as, use.host) };
    if (use.host !== undefined) return { what, ...this.#forHost(secret, use.name, use.host) };
    return { what, ...(use.as === 'env' ? this.#forEnv(secret, use.name) : this.#fromInput(secret, use.name)) };
  }

  #forVariable(secret: WrittenSecret, name: string): Omit<Substitute, 'what'> {
    const { program } = this;
    const defined = program.variables.find((binding) => binding.name === name && binding.value === secret.expr);
    if (!defined) return this.#fromInput(secret, name);
    program.variables = program.variables.filter((binding) => binding !== defined);
    program.inputs.push({ name, written: name, type: 'string', secret: true });
    return { supply: asInput(name) };
  }

  #forLogin(secret: WrittenSecret, field: LoginField, host?: string): Omit<Substitute, 'what'> {
    if (this.#texts.get(field)?.size === 1) return { supply: `set ${LOGIN[field].env} or type it at the prompt` };
    const name = [host, LOGIN[field].words].filter(Boolean).join('_');
    const { supply, expr } = this.#fromInput(secret, name, { optional: true });
    return { supply: `${supply}, or type it at the prompt`, expr: builders.call('optional', expr) };
  }

  /** A secret that all its hosts share is given under its own name, and otherwise under that of its first host too. */
  #forHost(secret: WrittenSecret, name: string, host: string): Omit<Substitute, 'what'> {
    const holders = this.#holders.get(name) ?? new Map<string, string>();
    if (holders.size > 1) return this.#fromInput(secret, `${holders.get(secret.text) ?? host}_${name}`);
    return this.#fromInput(secret, name);
  }

  #forEnv(secret: WrittenSecret, name: string): Omit<Substitute, 'what'> {
    const fromEnv = { supply: `set ${name} in the environment or in an --env-file`, expr: builders.call('env', name) };
    const same = this.secrets.filter(({ use, text }) => 'name' in use && use.name === name && text === secret.text);
    if (this.program.env.some(({ value }) => value === secret.expr)) return fromEnv;
    if (same.length < this.#envNames.filter((each) => each === name).length) return this.#fromInput(secret, name);
    if (this.program.env.some((binding) => binding.name === name)) return fromEnv;
    // As an input it is checked before the first step, and not only when its own step is reached.
    const input = this.#fromInput(secret, name, { default: fromEnv.expr, defaultSource: `{env:${name}}` });
    return { ...fromEnv, expr: input.expr };
  }

  #fromInput(
    { text, use }: WrittenSecret,
    wanted: string,
    fields: Partial<Input> = {},
  ): { supply: string; expr: Expr } {
    const key = JSON.stringify(['name' in use ? wanted : use.as, text]);
    if (!this.#inputs.has(key)) {
      const stem = wanted.replace(/\W/g, '_').replace(/^(?=\d)/, 'host_');
      let name = stem;
      for (let number = 2; this.#taken.has(name.toUpperCase()); number++) name = `${stem}_${number}`;
      this.#taken.add(name.toUpperCase());
      this.#inputs.set(key, name);
      this.program.inputs.push({ name, written: name, type: 'string', secret: true, ...fields });
    }
    const name = this.#inputs.get(key) as string;
    return { supply: asInput(name), expr: builders.variable(name) };
  }
}

/** An input may take one of these names: nothing else declares it, and nothing asks whether a host has it. */
function namesOnlyHostsHave(program: Program): string[] {
  const { variables, inputs } = declarationsOf({ ...program, hosts: [] });
  const asksIfSet = (expr: Expr): boolean =>
    expr.kind === 'call' ? expr.name === 'optional' : 'operator' in expr || ('optional' in expr && !!expr.optional);
  const tested = allExpressions(program)
    .filter(asksIfSet)
    .flatMap((expr) => expressionsIn(expr));
  const others = new Set(
    [...variables.flat(), ...inputs, ...tested].flatMap((each) => ('name' in each ? each.name : [])),
  );
  return program.hosts.flatMap((host) => host.variables.flatMap(({ name }) => (others.has(name) ? [] : name)));
}
