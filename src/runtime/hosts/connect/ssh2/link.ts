import type { Duplex } from 'node:stream';
import type { Client, ClientChannel, SFTPWrapper } from 'ssh2';
import { HostError } from '../../../../values/errors.ts';
import type { Channel } from '../../transport.ts';
import type { Route } from '../config/route.ts';
import { type Link, linkLost, SessionRefused } from '../link.ts';
import { dropWhenSilent } from './socket.ts';

export class Ssh2Link implements Link {
  alive = true;
  readonly #stopWatching: () => void;
  #forwardsAgent: boolean;

  constructor(
    private readonly client: Client,
    private readonly socket: Duplex,
    private readonly route: Route,
    private readonly env: Record<string, string>,
  ) {
    this.#forwardsAgent = route.forwardedAgent !== undefined;
    this.#stopWatching = dropWhenSilent(socket, route, this.#drop);
    client.on('error', this.#drop).on('end', this.#drop).on('close', this.#drop);
  }

  open(command: string): Promise<Channel> {
    const { tty } = this.route.target;
    return new Promise((resolve, reject) => {
      if (!this.alive) throw linkLost(this.route);
      const options = { pty: tty && { term: 'dumb' }, env: this.env, agentForward: this.#forwardsAgent };
      this.client.exec(command, options, (error, stream) => {
        if (error?.message.includes('agent forwarding')) {
          // As ssh does, it goes on without.
          this.#forwardsAgent = false;
          resolve(this.open(command));
        } else if (error) reject(this.#whyNotOpened(error));
        else resolve(toChannel(stream, tty));
      });
    });
  }

  sftp(): Promise<SFTPWrapper> {
    return new Promise((resolve, reject) => {
      if (!this.alive) throw linkLost(this.route);
      this.client.sftp((error, sftp) => (error ? reject(this.#whyNotOpened(error)) : resolve(sftp)));
    });
  }

  forward(host: string, port: number): Promise<Duplex> {
    return new Promise((resolve, reject) => {
      this.client.forwardOut('127.0.0.1', 0, host, port, (error, stream) => {
        if (error) reject(new Error(error.message.replace(/^.*Channel open failure: /, '').toLowerCase()));
        else resolve(stream);
      });
    });
  }

  async close(): Promise<void> {
    if (this.alive) this.client.end();
    this.#drop();
  }

  readonly #drop = (): void => {
    if (!this.alive) return;
    this.alive = false;
    this.#stopWatching();
    this.socket.destroy();
    // Through a jump host the socket is a channel, which closes only when the jump host confirms it.
    this.socket.removeAllListeners('data').resume().emit('close');
  };

  #whyNotOpened(error: Error): Error {
    if (!this.alive) return linkLost(this.route);
    if ('reason' in error) return new SessionRefused();
    const help = /pseudo-terminal/.test(error.message) ? 'the server allows no terminal: remove tty = true' : undefined;
    return new HostError('login', `${this.route.label} would not start a shell: ${error.message}`, help);
  }
}

function toChannel(stream: ClientChannel, tty: boolean): Channel {
  // ssh2 ends the input of a closed channel itself, and a later write is then an error.
  stream.on('error', () => {});
  return {
    stdin: stream,
    stdout: stream,
    stderr: stream.stderr,
    tty,
    halfCloses: true,
    ended: new Promise((resolve) => {
      // A job left in the background keeps the channel open after the program's exit.
      const end = (code?: number | null): void => resolve(typeof code === 'number' ? { code } : {});
      stream.on('exit', end).on('close', end);
    }),
    destroy() {
      stream.close();
      stream.resume().stderr.resume();
    },
  };
}
