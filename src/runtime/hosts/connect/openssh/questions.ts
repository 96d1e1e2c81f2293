import { createServer, type Server } from 'node:net';
import type { Attempt } from '../link.ts';

/** Answers what ssh would ask at a terminal. The answers pass through a socket: no argument list, no file. */
export class Questions {
  /** Whether the server's key has passed the check. ssh shows only a key that it does not know. */
  keyChecked = false;
  readonly #server: Server;
  readonly #timesAsked = new Map<string, number>();

  constructor(
    path: string,
    private readonly attempt: Attempt,
    masterPid: number | undefined,
    fail: (error: unknown) => void,
  ) {
    this.#server = createServer({ allowHalfOpen: true }, (socket) => {
      let request = '';
      socket.setEncoding('utf8').on('error', () => {});
      socket.on('data', (text) => (request += text));
      socket.on('end', () => {
        const [, asker, kind = '', prompt = ''] = /^(\d+):(\w*):(.*)/s.exec(request) ?? [];
        this.#answer(kind, prompt, this.#isMaster(Number(asker), masterPid)).then(
          (answer) => socket.end(answer === undefined ? '' : `${answer}\n`),
          fail,
        );
      });
    });
    this.#server.on('error', fail).listen(path);
  }

  close(): void {
    this.#server.close();
  }

  /** Only a ProxyCommand starts another program that may ask. */
  #isMaster(asker: number, masterPid: number | undefined): boolean {
    const { route, tunnel } = this.attempt;
    return asker === masterPid || tunnel !== undefined || !route.setting('proxycommand');
  }

  async #answer(kind: string, prompt: string, isMaster: boolean): Promise<string | undefined> {
    const { route, services, keyCheck, login } = this.attempt;
    if (kind === 'none') return void services.log('info', prompt, route.target.name);
    const [, type = '', fingerprint] =
      /^The authenticity of host .*?^(\S+) key fingerprint is:? (SHA256:[\w+/]+)/ms.exec(prompt) ?? [];
    if (fingerprint && !isMaster) {
      await keyCheck.verifyOfProxy(/'(.*?)'/.exec(prompt)?.[1] ?? '', type, fingerprint);
      return 'yes';
    }
    if (fingerprint && !this.keyChecked) {
      await keyCheck.verifyUnlisted(type, fingerprint);
      this.keyChecked = true;
      return 'yes';
    }
    if (/^Enter (?:passphrase|PIN) for /.test(prompt)) return this.#passphrase(prompt);
    // The host's password must not reach a gate on the way to it.
    const answer = await (isMaster ? login.answer(prompt, false) : login.askOperator(prompt, false));
    // With no answer ssh would send an empty password, which counts against the account.
    if (answer === undefined) throw login.refusal(['password']);
    return answer;
  }

  async #passphrase(prompt: string): Promise<string | undefined> {
    const { route, services, deadline, login } = this.attempt;
    const round = this.#timesAsked.get(prompt) ?? 0;
    this.#timesAsked.set(prompt, round + 1);
    const given = route.target.passphrase ?? services.env.SCC_PASSPHRASE;
    if (given && round === 0 && prompt.includes('passphrase')) return given;
    const text = prompt.replace(/^Enter p/, 'P').replace(/[:\s]+$/, '');
    const answer = await deadline.excluding(() => login.keyring.secretFor(text, round, deadline.signal));
    if (!answer) login.tried.add(`${given ? 'a wrong' : 'no'} ${text.replace(/^P/, 'p')}`);
    return answer;
  }
}
