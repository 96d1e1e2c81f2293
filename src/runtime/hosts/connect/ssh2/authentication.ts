import type { AnyAuthMethod, KeyboardInteractiveAuthMethod, ParsedKey, SignCallback } from 'ssh2';
import agents from 'ssh2/lib/agent.js';
import { allowsMethod } from '../config/honoured.ts';
import type { Route } from '../config/route.ts';
import type { Attempt } from '../link.ts';
import type { Identity } from '../login/agent.ts';
import type { KeyFile } from '../login/key-file.ts';
import { offersWholeAgent } from '../login/keyring.ts';

type AuthMethods = AsyncGenerator<AnyAuthMethod, void>;

function allowsSha1({ setting }: Route): boolean {
  const listed = setting('pubkeyacceptedalgorithms') ?? setting('pubkeyacceptedkeytypes');
  return listed === undefined || /(?:^|[,+^])ssh-rsa(?:,|$)/.test(listed);
}

/** The ways to log in, in the order that they are tried. */
export class Authentication {
  /** What the server would take next. */
  offered: string[] = [];

  constructor(
    private readonly attempt: Attempt,
    private readonly named: Identity | undefined,
    private readonly fail: (error: unknown) => void,
  ) {}

  async *methods(): AuthMethods {
    const { route, login } = this.attempt;
    // A named key is tried at once, which saves the round trip of asking what the server takes.
    if (this.named && allowsMethod(route, 'publickey')) yield* this.#key(this.named);
    if (this.offered.length === 0) yield { type: 'none', username: route.username };
    if (login.startsWithPassword) yield* this.#password();
    yield* this.#foundKeys();
    for (let round = 0; round < 4; round++) yield* this.#password();
  }

  #mayUse(method: string): boolean {
    return this.offered.includes(method) && allowsMethod(this.attempt.route, method);
  }

  async *#foundKeys(): AuthMethods {
    const { route, login } = this.attempt;
    const files = login.keyring.found(route);
    const held = await login.keyring.inAgent(route);
    const isHeld = (file: KeyFile): boolean => held.some(({ publicKey }) => file.publicKey?.equals(publicKey));
    const others = held.filter(({ publicKey }) => !files.some((file) => file.publicKey?.equals(publicKey)));
    // In ssh's order, which decides what a key's restrictions on the server allow. A passphrase is asked for last.
    const keys = [
      ...files.filter(isHeld),
      ...(offersWholeAgent(route) ? others : []),
      ...files.filter((file) => !isHeld(file) && !file.encrypted),
      ...files.filter((file) => !isHeld(file) && file.encrypted),
    ];
    for (const key of keys) {
      if (!this.#mayUse('publickey')) return;
      if (this.named && key.publicKey?.equals(this.named.publicKey)) continue;
      const identity = 'sign' in key ? key : await this.#lazily(key);
      if (identity) yield* this.#key(identity);
    }
  }

  /** Asks for a passphrase only once the server has said that it would take the key. */
  async #lazily(file: KeyFile): Promise<Identity | undefined> {
    const { login } = this.attempt;
    const { label, publicKey } = file;
    if (publicKey)
      return { label, publicKey, sign: async (data, hash) => (await login.identity(file)).sign(data, hash) };
    return login.identity(file).catch((error: Error) => void login.tried.add(`${label} (${error.message})`));
  }

  async *#key({ label, publicKey, sign }: Identity): AuthMethods {
    const { route, login, deadline } = this.attempt;
    let outcome = '';
    const agent = Object.assign(new agents.BaseAgent(), {
      getIdentities: (done: (error: undefined, keys: Buffer[]) => void) => done(undefined, [publicKey]),
      sign(_key: ParsedKey, data: Buffer, { hash }: { hash?: string }, done: SignCallback) {
        outcome = ' (accepted, but not enough)';
        deadline
          .excluding(async () => {
            if (hash === 'sha1' && !allowsSha1(route))
              throw new Error('the server takes only SHA-1 signatures, ssh-rsa');
            return sign(data, hash);
          })
          .then(
            (signature) => done(undefined, signature),
            (error: Error) => {
              outcome = ` (${error.message})`;
              done(new Error(error.message));
            },
          );
      },
    });
    login.tried.add(label);
    yield { type: 'agent', username: route.username, agent };
    if (!outcome) return;
    login.tried.delete(label);
    login.tried.add(label + outcome);
    // After an agent's key, ssh2 does not pass on what else the server wants.
    yield { type: 'none', username: route.username };
  }

  async *#password(): AuthMethods {
    const { route, login } = this.attempt;
    const { username } = route;
    if (this.#mayUse('password')) {
      const password = await login.nextPassword();
      if (password !== undefined) yield { type: 'password', username, password };
    } else if (this.#mayUse('keyboard-interactive') && (login.hasPassword || login.tried.size > 0)) {
      yield { type: 'keyboard-interactive', username, prompt: this.#converse };
    }
  }

  readonly #converse: KeyboardInteractiveAuthMethod['prompt'] = async (_name, _text, _language, prompts, finish) => {
    try {
      const answers: string[] = [];
      for (const { prompt, echo = false } of prompts) {
        const answer = await this.attempt.login.answer(prompt, echo);
        if (answer === undefined) throw this.attempt.login.refusal(this.offered);
        answers.push(answer);
      }
      finish(answers);
    } catch (error) {
      this.fail(error);
    }
  };
}
