import { Duplex } from 'node:stream';
import { HostError } from '../../../../values/errors.ts';
import { firstWordLimit, saysExpired, stalledLogin } from '../../shell/stalled.ts';
import type { Channel, HostServices } from '../../transport.ts';
import type { Route } from '../config/route.ts';
import { asOptions, quoteValue } from '../config/settings.ts';
import { type Link, linkLost, SessionRefused, Unreachable } from '../link.ts';
import {
  channelOf,
  greeted,
  type LinkProcess,
  newGreeting,
  spawnLinkProcess,
  stopLinkProcess,
  tailOf,
} from '../link-process.ts';

/** ssh's own status for a failure, which a command can exit with too. */
const SSH_FAILED = 255;

/** A master connection. Each channel is a further ssh that goes through the master's socket. */
export class OpensshLink implements Link {
  alive = true;
  readonly #gone: Promise<unknown>;

  constructor(
    private readonly master: LinkProcess,
    private readonly socket: string,
    private readonly route: Route,
    private readonly services: HostServices,
  ) {
    this.#gone = new Promise((resolve) => master.on('exit', resolve)).then(() => (this.alive = false));
  }

  async open(command: string): Promise<Channel> {
    const { target, settings, setting } = this.route;
    const options = [
      ...(setting('forwardagent') ? ['ForwardAgent=yes'] : []),
      ...(settings.get('sendenv') ?? []).map((pattern) => `SendEnv=${pattern}`),
      ...(setting('setenv') ? [`SetEnv=${settings.get('setenv')?.map(quoteValue).join(' ')}`] : []),
    ];
    const greeting = newGreeting();
    const child = this.#client([target.tty ? '-tt' : '-T', ...asOptions(options)], `echo ${greeting}; ${command}`);
    const channel = { ...channelOf(child, target.tty), halfCloses: true };
    await this.#started(child, greeting).catch(async (error: Error) => {
      const { message } = error;
      channel.destroy();
      if (error instanceof HostError) throw error;
      if (saysExpired(message)) throw stalledLogin(target, message);
      if (message.includes('Session open refused')) throw new SessionRefused();
      throw (await this.#isUp())
        ? new Unreachable(this.route, message, "check the account's shell")
        : linkLost(this.route);
    });
    const ended = channel.ended.then(async (end) => (end.code !== SSH_FAILED || (await this.#isUp()) ? end : {}));
    return { ...channel, ended };
  }

  #started(child: LinkProcess, greeting: string): Promise<void> {
    const { target } = this.route;
    let timer: NodeJS.Timeout | undefined;
    let printed = '';
    return new Promise<void>((resolve, reject) => {
      const giveUp = (): void => reject(stalledLogin(target, printed));
      const overhear = (seen: string): void => {
        printed = seen;
        if (saysExpired(seen)) giveUp();
      };
      timer = setTimeout(giveUp, firstWordLimit(target));
      greeted(child, greeting, overhear).then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  }

  /** ssh does not say when the connection is made, but an SSH server speaks first. */
  forward(host: string, port: number): Promise<Duplex> {
    const child = this.#client(['-W', `[${host}]:${port}`]);
    const complaint = tailOf(child.stderr);
    return new Promise((resolve, reject) => {
      child.on('error', reject);
      const refuse = async (): Promise<void> => {
        await this.#isUp();
        reject(new Error(complaint.text().split('\n').at(-1) || 'the connection was closed'));
      };
      child.on('close', refuse);
      child.stdout.once('readable', () => {
        if (child.stdout.readableLength === 0) return void child.stdout.resume();
        child.off('close', refuse);
        const tunnel = Duplex.from({ readable: child.stdout, writable: child.stdin });
        resolve(tunnel.on('error', () => {}).on('close', () => stopLinkProcess(child)));
      });
    });
  }

  async close(): Promise<void> {
    this.alive = false;
    stopLinkProcess(this.master);
    await this.#gone;
  }

  /** The proxy command stops a client from connecting by itself when the master cannot serve it. */
  #client(args: string[], ...command: string[]): LinkProcess {
    const fixed = ['-F', '/dev/null', '-S', this.socket, '-e', 'none'];
    const options = asOptions(['ProxyCommand=false', 'LogLevel=ERROR']);
    const { cwd, env } = this.services;
    return spawnLinkProcess(['ssh', ...fixed, ...options, ...args, 'host', ...command], {
      cwd,
      env: { ...env, TERM: 'dumb' },
    });
  }

  async #isUp(): Promise<boolean> {
    if (!this.alive) return false;
    const check = this.#client(['-O', 'check']);
    const status = await new Promise((resolve) => check.on('exit', resolve).on('error', resolve));
    if (status !== 0) await this.close();
    return status === 0;
  }
}
