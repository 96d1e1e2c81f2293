import { HostError } from '../../../../values/errors.ts';
import type { HostServices } from '../../transport.ts';
import { allowsMethod } from '../config/honoured.ts';
import type { Route } from '../config/route.ts';
import type { Deadline } from '../deadline.ts';
import { Turnstile } from '../turnstile.ts';
import type { Identity } from './agent.ts';
import type { KeyFile } from './key-file.ts';
import type { Keyring } from './keyring.ts';

const PROMPTS = 3;
const NOT_A_PASSWORD = /code|token|otp|one.time|verif|\bpin\b|yubi|duo|\bnew\b/i;

/** Passwords that were typed and worked. One login asks at a time, so that a typing slip reaches one host only. */
export class TypedPasswords {
  readonly byUser = new Map<string, string>();
  readonly asking = new Turnstile(1);
}

/** What one attempt to log in may offer, and what it has tried. */
export class Login {
  readonly tried = new Set<string>();
  readonly #sent: string[] = [];
  #prompts = 0;
  #leave: (() => void) | undefined;
  #ended = false;

  constructor(
    private readonly route: Route,
    private readonly services: HostServices,
    private readonly deadline: Deadline,
    readonly keyring: Keyring,
    private readonly typed: TypedPasswords,
  ) {}

  get #givenPassword(): string | undefined {
    return this.route.target.password || this.services.env.SCC_PASSWORD || undefined;
  }

  /**
   * A given password goes before keys that were merely found, which could use up the server's patience. But
   * SCC_PASSWORD is meant for the destination, so a jump host gets it only once its keys have failed.
   */
  get startsWithPassword(): boolean {
    return Boolean(this.route.isJump ? this.route.target.password : this.#givenPassword);
  }

  /** Whether `nextPassword` may have another. */
  get hasPassword(): boolean {
    return this.#untried() !== undefined || (this.services.ask !== undefined && this.#prompts < PROMPTS);
  }

  /** The given password, then one that worked on another host, then the operator's. None is sent twice. */
  async nextPassword(): Promise<string | undefined> {
    const password = this.#untried() ?? (await this.deadline.excluding(() => this.#askPassword()));
    if (password === undefined) return undefined;
    this.#sent.push(password);
    this.tried.add('a password');
    return password;
  }

  /** Answers a question of the server's. The password never goes to one that asks for a second factor. */
  async answer(prompt: string, echo: boolean): Promise<string | undefined> {
    const question = prompt.replace(/^\(\S+@\S+\) /, '').replace(/^\S+@\S+'s |\S+@\S+/, '');
    if (!echo && !NOT_A_PASSWORD.test(question)) return this.nextPassword();
    return this.askOperator(question, echo);
  }

  async askOperator(question: string, echo: boolean): Promise<string | undefined> {
    const { ask } = this.services;
    const shown = question.replace(/\p{Cc}+/gu, ' ').replace(/[:\s]+$/, '');
    if (!ask || this.#prompts++ >= 2 * PROMPTS) {
      this.tried.add(`no answer to "${shown}"`);
      return undefined;
    }
    const text = `${this.route.label} asks: ${shown}`;
    return this.deadline.excluding(() => ask({ about: echo ? 'text' : 'secret', text }, this.deadline.signal));
  }

  /** The agent's copy where it has one, which needs no passphrase. */
  async identity(file: KeyFile): Promise<Identity> {
    const held = file.encrypted || file.isPublic ? await this.keyring.inAgent(this.route) : [];
    const copy = held.find(({ publicKey }) => file.publicKey?.equals(publicKey));
    if (copy) return { ...copy, label: file.label };
    return this.deadline.excluding(() => this.keyring.unlock(file, this.route, this.deadline.signal));
  }

  succeeded(): void {
    const { target, username } = this.route;
    const password = this.#sent.at(-1);
    if (password === undefined || password === target.password) return;
    if (password !== this.#givenPassword) this.typed.byUser.set(username, password);
    // It is the default for sudo too.
    target.password = password;
  }

  end(): void {
    this.#ended = true;
    this.#leave?.();
  }

  /** `methods` are those that the server takes. */
  refusal(methods: string[], remark?: string): HostError {
    const { label, username } = this.route;
    const tried = this.tried.size > 0 ? `tried ${[...this.tried].join(', ')}` : 'there was no key or password to try';
    const takes = methods.length > 0 ? `the server takes ${methods.join(', ')}` : undefined;
    const forbidden = methods.filter((method) => !allowsMethod(this.route, method));
    const forbids = forbidden.length > 0 ? `ssh_config forbids ${forbidden.join(', ')}` : undefined;
    const takesPassword = methods.some((method) => /password|keyboard/.test(method) && !forbidden.includes(method));
    return new HostError(
      'login',
      `cannot log in to ${label} as ${username}: ${[tried, remark, takes, forbids].filter(Boolean).join('; ')}`,
      `check username, and name the right key with private_key${takesPassword ? ', or give the password in SCC_PASSWORD' : ''}`,
    );
  }

  #untried(): string | undefined {
    const known = [this.#givenPassword, this.typed.byUser.get(this.route.username)];
    return known.find((password) => password !== undefined && !this.#sent.includes(password));
  }

  async #askPassword(): Promise<string | undefined> {
    const { ask, addSecret } = this.services;
    if (!ask || this.#prompts >= PROMPTS) return undefined;
    this.#leave ??= await this.typed.asking.enter();
    const proven = this.#untried();
    if (proven !== undefined || this.#ended) {
      this.#leave();
      this.#leave = undefined;
      return proven;
    }
    this.#prompts++;
    const { username, label } = this.route;
    const text = `${this.#sent.length > 0 ? 'That was refused. ' : ''}Password for ${username} on ${label}`;
    const password = await ask({ about: 'secret', text }, this.deadline.signal);
    addSecret(password);
    return password;
  }
}
