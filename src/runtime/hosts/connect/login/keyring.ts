import { existsSync } from 'node:fs';
import { HostError } from '../../../../values/errors.ts';
import type { HostServices } from '../../transport.ts';
import type { Route } from '../config/route.ts';
import { getOrMake } from '../get-or-make.ts';
import { type Identity, listAgent } from './agent.ts';
import { type KeyFile, readKeyFile } from './key-file.ts';

const PASSPHRASE_TRIES = 3;

/** Whether the agent's keys are offered though no file names them. */
export const offersWholeAgent = ({ target, setting }: Route): boolean =>
  !setting('identitiesonly') && (!target.privateKey || Boolean(target.borrows?.key));

/** A run's keys. Each passphrase is asked for once, however many hosts use the key. */
export class Keyring {
  readonly #agents = new Map<string, Promise<Identity[]>>();
  readonly #unlocked = new Map<string, Promise<Identity>>();
  readonly #typed = new Map<string, Promise<string>>();

  constructor(private readonly services: HostServices) {}

  named({ target }: Route): KeyFile | undefined {
    return target.privateKey ? readKeyFile(target.privateKey) : undefined;
  }

  /** The usable ones among ssh_config's identity files, or the usual ones. */
  found({ identityFiles, target }: Route): KeyFile[] {
    return identityFiles
      .filter((path) => path !== target.privateKey && existsSync(path))
      .flatMap((path) => {
        try {
          return [readKeyFile(path)];
        } catch (error) {
          this.services.log('debug', (error as Error).message, target.name);
          return [];
        }
      });
  }

  async inAgent({ agent }: Route): Promise<Identity[]> {
    if (!agent) return [];
    return getOrMake(this.#agents, agent, () =>
      listAgent(agent)
        .catch((error: Error) => {
          this.services.log('debug', `the agent at ${agent} cannot be used: ${error.message}`);
          return [];
        })
        .finally(() => this.#agents.delete(agent)),
    );
  }

  unlock(file: KeyFile, { target }: Route, signal: AbortSignal): Promise<Identity> {
    const given = target.passphrase ?? this.services.env.SCC_PASSPHRASE;
    return getOrMake(this.#unlocked, `${file.text}${given}`, () => this.#unlock(file, given, signal));
  }

  /** What the operator types at a prompt of the system's ssh, which asks on every connection, and again after a slip. */
  async secretFor(text: string, round: number, signal: AbortSignal): Promise<string | undefined> {
    const { ask, addSecret } = this.services;
    if (!ask) return undefined;
    const typed = await getOrMake(this.#typed, `${round} ${text}`, () => ask({ about: 'secret', text }, signal));
    addSecret(typed);
    return typed;
  }

  async #unlock(file: KeyFile, given: string | undefined, signal: AbortSignal): Promise<Identity> {
    const { ask, addSecret } = this.services;
    if (file.isPublic) {
      const message = `${file.label} is a public key, and no agent holds its private half`;
      throw new HostError('login', message, 'name the file without .pub, or add the key with ssh-add');
    }
    const { openKey } = await import('./private-key.ts');
    let identity = openKey(file, given);
    for (let tries = 0; !identity && ask && tries < PASSPHRASE_TRIES; tries++) {
      const typed = await ask({ about: 'secret', text: `Passphrase for ${file.label}` }, signal);
      if (!typed) break;
      addSecret(typed);
      identity = openKey(file, typed);
    }
    if (identity) return identity;
    const message = given || ask ? `the passphrase for ${file.label} is wrong` : `${file.label} needs a passphrase`;
    throw new HostError('login', message, 'give it as passphrase or in SCC_PASSPHRASE, or add the key with ssh-add');
  }
}
