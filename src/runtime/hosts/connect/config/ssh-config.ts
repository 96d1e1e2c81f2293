import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { HostError } from '../../../../values/errors.ts';
import { account } from '../../account.ts';
import type { Address } from '../../address.ts';
import type { HostServices, HostTarget } from '../../transport.ts';
import { CONNECT_TIMEOUT_MS } from '../deadline.ts';
import { getOrMake } from '../get-or-make.ts';
import { spawnLinkProcess, stopLinkProcess, tailOf } from '../link-process.ts';
import { Turnstile } from '../turnstile.ts';
import { asOptions, quoteValue, type SshSettings, toSettings } from './settings.ts';

const SYSTEM_CONFIG = '/etc/ssh/ssh_config';
const PROCESSES = 8;
/** Stands in where ssh_config names no user, since `ssh -G` would give the local one. */
const NO_USER = 'scc-no-user';

export interface Answer {
  settings: SshSettings;
  hasSsh: boolean;
}

/** What ssh_config says of a host. ssh is asked each time, since an earlier step may have written it. */
export class SshConfig {
  readonly home: string;
  /** ssh finds `~` in the password database, so it must be told when $HOME is elsewhere. */
  readonly isHomeMoved: boolean;
  readonly #processes = new Turnstile(PROCESSES);
  /** A fleet asks about its jump host all at once. */
  readonly #pending = new Map<string, Promise<SshSettings | undefined>>();
  readonly #closing = new AbortController();

  constructor(private readonly services: HostServices) {
    this.home = services.env.HOME || homedir();
    this.isHomeMoved = this.home !== account().homedir;
  }

  /** The lines of a file for `ssh -F` that reads what applies to this host. */
  includes(target: HostTarget): string[] {
    return this.#files(target).map((file) => `Include ${quoteValue(file)}`);
  }

  async settings(target: HostTarget, given: Address): Promise<Answer> {
    // As with `ssh -i`, a key of the host's own takes the place of the usual ones.
    const keys = target.privateKey && !target.borrows?.key ? ['IdentityFile=none'] : [];
    const options = [...keys, ...(target.sshOptions ?? [])];
    const isDefault = !this.isHomeMoved && !target.sshConfig;
    const settings = await this.#ask(target, given, options, isDefault ? undefined : this.includes(target));
    if (settings) return { settings, hasSsh: true };
    return { settings: await this.#readWithoutSsh(target, given.address, options), hasSsh: false };
  }

  async namesUser(target: HostTarget, given: Address): Promise<boolean> {
    const settings = await this.#ask(target, given, [], [...this.includes(target), `User ${NO_USER}`]);
    const [user = NO_USER] = (settings ?? (await this.#readWithoutSsh(target, given.address, []))).get('user') ?? [];
    return user !== NO_USER;
  }

  /** Ends the questions that are still open, so that they leave no process or file behind. */
  async close(): Promise<void> {
    this.#closing.abort(new HostError('unreachable', 'the run has ended'));
    await Promise.allSettled(this.#pending.values());
  }

  #files({ sshConfig, name }: HostTarget): string[] {
    if (sshConfig === undefined) return [join(this.home, '.ssh/config'), SYSTEM_CONFIG];
    if (sshConfig === 'none' || sshConfig === '/dev/null') return [];
    const file = resolve(this.services.cwd, sshConfig.replace(/^~(?=\/)/, this.home));
    if (existsSync(file)) return [file];
    throw new HostError('unreachable', `cannot read ${file}, the ssh_config of ${name}: there is no such file`);
  }

  async #readWithoutSsh(target: HostTarget, host: string, options: string[]): Promise<SshSettings> {
    const { readWithoutSsh } = await import('./without-ssh.ts');
    const { settings, hasMatch } = readWithoutSsh({ host, home: this.home }, options, this.#files(target));
    const warning = 'the Match blocks of ssh_config are left out: there is no ssh here to read them';
    if (hasMatch) this.services.log('warn', warning, target.name);
    return settings;
  }

  /** Gives nothing on a machine without ssh. `lines` take the place of the files that ssh would read. */
  #ask(target: HostTarget, given: Address, options: string[], lines?: string[]): Promise<SshSettings | undefined> {
    const { address, port, username } = given;
    const place = [...(port ? ['-p', `${port}`] : []), ...(username ? ['-l', username] : [])];
    // Without -N, `ForkAfterAuthentication yes` is refused for want of a command.
    const args = ['-G', '-N', '-T', ...place, ...asOptions(options), '--', address];
    const question = JSON.stringify([args, lines]);
    return getOrMake(this.#pending, question, async () => {
      const leave = await this.#processes.enter();
      let folder: string | undefined;
      try {
        this.#closing.signal.throwIfAborted();
        folder = lines && this.#writeConfig(lines);
        const limitMs = target.connectTimeoutMs ?? CONNECT_TIMEOUT_MS;
        return await this.#run([...(folder ? ['-F', join(folder, 'config')] : []), ...args], address, limitMs);
      } finally {
        if (folder) rmSync(folder, { recursive: true, force: true });
        this.#pending.delete(question);
        leave();
      }
    });
  }

  /** Gives a new folder that holds the file `config`. */
  #writeConfig(lines: string[]): string {
    for (const parent of [this.services.env.TMPDIR, '/tmp', '/dev/shm', this.home]) {
      let folder: string | undefined;
      try {
        folder = mkdtempSync(join(resolve(parent || '/tmp'), 'scc-'));
        writeFileSync(join(folder, 'config'), `${lines.join('\n')}\n`);
        return folder;
      } catch {
        if (folder) rmSync(folder, { recursive: true, force: true });
      }
    }
    throw new HostError(
      'unreachable',
      "there is no folder for ssh's settings",
      'set TMPDIR to one that can be written',
    );
  }

  /** A `Match exec` or a name server can hold ssh up, and either may leave a process that keeps its streams open. */
  #run(args: string[], host: string, limitMs: number): Promise<SshSettings | undefined> {
    const child = spawnLinkProcess(['ssh', ...args], this.services);
    const complaint = tailOf(child.stderr);
    const stop = (): void => stopLinkProcess(child);
    let timer: NodeJS.Timeout | undefined;
    let printed = '';
    child.stdin.end();
    child.stdout.setEncoding('utf8').on('data', (text) => (printed += text));
    this.#closing.signal.addEventListener('abort', stop);
    return new Promise<SshSettings | undefined>((succeed, reject) => {
      const fail = (cause: string): void => {
        const message = `ssh cannot read its settings for ${host}: ${cause}`;
        reject(new HostError('unreachable', message, `mend ssh_config until \`ssh -G ${host}\` works`));
      };
      timer = setTimeout(fail, Math.min(limitMs, 2 ** 31 - 1), `no answer in ${limitMs / 1000} s`);
      child.on('error', (error: NodeJS.ErrnoException) =>
        error.code === 'ENOENT' ? succeed(undefined) : fail(error.message),
      );
      const outputEnded = new Promise((ended) => child.stdout.on('end', ended));
      child.on('exit', (code) => code === 0 && outputEnded.then(() => succeed(parse(printed))));
      child.on('close', (code) => code === 0 || fail(complaint.text() || `it ended with status ${code}`));
    }).finally(() => {
      clearTimeout(timer);
      this.#closing.signal.removeEventListener('abort', stop);
      stop();
      child.stderr.destroy();
    });
  }
}

const parse = (printed: string): SshSettings =>
  toSettings(
    [...printed.matchAll(/^(\w+) (.*)/gm)].map(([, keyword = '', value = '']) => [keyword.toLowerCase(), value]),
  );
