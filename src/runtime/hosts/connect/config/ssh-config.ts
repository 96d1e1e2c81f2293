import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { HostError } from '../../../../values/errors.ts';
import { account } from '../../account.ts';
import type { Address } from '../../address.ts';
import type { HostServices } from '../../transport.ts';
import { Turnstile } from '../turnstile.ts';
import { readDirectives, type SshSettings, toSettings } from './directives.ts';
import { matchesPatterns } from './patterns.ts';

const SYSTEM_CONFIG = '/etc/ssh/ssh_config';
const PROCESSES = 8;

/** What distributions and dotfiles set for every host, and no reason to start a process for each. */
const SIMPLE =
  /^(?:sendenv|hashknownhosts|gssapiauthentication|forwardx11\w*|serveralive\w+|tcpkeepalive|compression|control\w+|addkeystoagent|usekeychain|ignoreunknown|visualhostkey|loglevel|kexalgorithms|ciphers|macs)$/;

/** What ssh_config says of a host. It is read each time, since an earlier step may have written it. */
export class SshConfig {
  readonly home: string;
  readonly #processes = new Turnstile(PROCESSES);

  constructor(private readonly services: HostServices) {
    this.home = services.env.HOME || homedir();
  }

  /** ssh finds `~` in the password database, so it must be told when $HOME is elsewhere. */
  get fileArgs(): string[] {
    return this.home === account().homedir ? [] : ['-F', this.#files.find(existsSync) ?? '/dev/null'];
  }

  get #files(): string[] {
    return [join(this.home, '.ssh/config'), SYSTEM_CONFIG];
  }

  async settings(destination: Address): Promise<SshSettings> {
    const { address: host } = destination;
    const directives = this.#files.flatMap((file) => readDirectives(file, this.home));
    const possible = directives.filter(({ hosts }) => hosts.every((list) => matchesPatterns(host, list)));
    const plain = possible.filter(({ underMatch }) => !underMatch);
    const ownReading = toSettings(plain.map(({ keyword, words }) => [keyword, words.join(' ')]));
    if (possible.every(({ keyword }) => SIMPLE.test(keyword))) return ownReading;
    const answer = await this.#askSsh(destination);
    if (!answer && plain.length < possible.length) {
      this.services.log('warn', 'the Match blocks of ssh_config are left out: there is no ssh here to read them', host);
    }
    return answer ?? ownReading;
  }

  /** Gives nothing on a machine without ssh. */
  async #askSsh({ address: host, port, username }: Address): Promise<SshSettings | undefined> {
    const { execFile } = await import('node:child_process');
    const { cwd, env, abandon } = this.services;
    const given = [...(port ? ['-p', `${port}`] : []), ...(username ? ['-l', username] : [])];
    const leave = await this.#processes.enter();
    return new Promise((resolve, reject) => {
      const args = ['-G', '-T', ...this.fileArgs, ...given, '--', host];
      execFile('ssh', args, { cwd, env, signal: abandon }, (error, stdout, stderr) => {
        leave();
        const lines = [...stdout.matchAll(/^(\w+) (.*)/gm)];
        if (!error) resolve(toSettings(lines.map(([, keyword = '', value = '']) => [keyword.toLowerCase(), value])));
        else if (error.code === 'ENOENT') resolve(undefined);
        else {
          const message = `ssh cannot read its settings for ${host}: ${stderr.trim() || error.message}`;
          reject(new HostError('unreachable', message, `mend ssh_config until \`ssh -G ${host}\` works`));
        }
      }).stdin?.end();
    });
  }
}
