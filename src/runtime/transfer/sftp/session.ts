import { posix } from 'node:path';
import type { SFTPWrapper, Stats } from 'ssh2';
import { NoShell, RunError } from '../../../values/errors.ts';
import { type Endpoint, onHost } from '../basics/endpoint.ts';
import { Watchdog } from '../basics/watchdog.ts';

const NO_SUCH_FILE = 2;
const CHUNK = 32 * 1024;
const IN_FLIGHT = 64;

type SftpReply<Result> = (error: Error | null | undefined, result?: Result) => void;

/** The server's own refusal, as opposed to a lost link. */
class SftpRefusal extends RunError {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** SFTP requests as promises. ssh2 never answers one on a closed channel, so each also watches for that. */
export class SftpSession {
  readonly #watchdog: Watchdog;
  readonly #pending = new Set<(error: unknown) => void>();
  #fault: unknown;

  constructor(
    private readonly sftp: SFTPWrapper,
    readonly endpoint: Endpoint,
    private readonly task: string,
  ) {
    this.#watchdog = new Watchdog(endpoint.context, task + onHost(endpoint));
    const { signal } = this.#watchdog;
    signal.addEventListener('abort', () => this.#failAll(signal.reason));
    const lost = (): void => this.#failAll(this.error('the connection was lost'));
    sftp.on('error', lost).on('close', lost);
  }

  error(cause: string, help?: string): RunError {
    return new RunError(`cannot ${this.task}${onHost(this.endpoint)}: ${cause}`, help);
  }

  /** SFTP starts in the account's home and knows no `~`. */
  pathOf(path: string): string {
    const fromHome = (text: string): string => text.replace(/^~(?=\/|$)/, '.');
    return /^\/|^~(?:\/|$)/.test(path) ? fromHome(path) : posix.join(fromHome(this.endpoint.cwd ?? '.'), path);
  }

  ask<Result = void>(request: (sftp: SFTPWrapper, reply: SftpReply<Result>) => void): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#fault) throw this.#fault;
      this.#watchdog.feed();
      request(this.sftp, (error, result) => {
        this.#pending.delete(reject);
        if (!error) return resolve(result as Result);
        reject(new SftpRefusal(this.error(error.message).message, (error as Error & { code: number }).code));
      });
      this.#pending.add(reject);
    });
  }

  /** Undefined when nothing is there. */
  look(path: string, method: 'stat' | 'lstat'): Promise<Stats | undefined> {
    return this.ask<Stats>((sftp, reply) => sftp[method](path, reply)).catch((error) => {
      if (error instanceof SftpRefusal && error.status === NO_SUCH_FILE) return undefined;
      throw error;
    });
  }

  readLink(path: string): Promise<string> {
    return this.ask((sftp, reply) => sftp.readlink(path, reply));
  }

  /** Many requests are under way at once, or each chunk would cost a round trip. */
  async *read(path: string, size: number): AsyncIterable<Buffer> {
    const handle = await this.ask<Buffer>((sftp, reply) => sftp.open(path, 'r', reply));
    const readAt = async (position: number): Promise<Buffer> => {
      const chunk = Buffer.allocUnsafe(CHUNK);
      return chunk.subarray(
        0,
        await this.ask<number>((sftp, reply) => sftp.read(handle, chunk, 0, CHUNK, position, reply)),
      );
    };
    try {
      for (let position = 0; ; ) {
        const count = Math.max(1, Math.min(IN_FLIGHT, Math.ceil((size - position) / CHUNK)));
        const chunks = await Promise.all(Array.from({ length: count }, (_, at) => readAt(position + at * CHUNK)));
        for (const chunk of chunks) {
          if (chunk.length === 0) return;
          position += chunk.length;
          yield chunk;
          // After a short read, those behind it began at the wrong place.
          if (chunk.length < CHUNK) break;
        }
      }
    } finally {
      await this.ask((sftp, reply) => sftp.close(handle, reply)).catch(() => {});
    }
  }

  async write(handle: Buffer, start: number, content: AsyncIterable<Buffer>): Promise<void> {
    const writes: Promise<void>[] = [];
    let position = start;
    for await (const data of content) {
      for (let offset = 0; offset < data.length; offset += CHUNK) {
        const [at, length] = [position, Math.min(CHUNK, data.length - offset)];
        position += length;
        const writing = this.ask((sftp, reply) => sftp.write(handle, data, offset, length, at, reply));
        // It is awaited in its turn, which may be after it has failed.
        writing.catch(() => {});
        if (writes.push(writing) >= IN_FLIGHT) await writes.shift();
      }
    }
    await Promise.all(writes);
  }

  /** Removes a temporary file even after a cancellation, without waiting for an answer. */
  abandon(path: string): void {
    this.sftp.unlink(path, () => {});
  }

  close(): void {
    this.#watchdog.stop();
    this.sftp.end();
  }

  #failAll(fault: unknown): void {
    this.#fault ??= fault;
    for (const reject of this.#pending) reject(this.#fault);
  }
}

/** Does the work over SFTP, if the error says that the account has no shell. Any other error is thrown again. */
export async function fallBackOnSftp<Result>(
  error: unknown,
  endpoint: Endpoint,
  task: string,
  work: (session: SftpSession) => Promise<Result>,
): Promise<Result> {
  const sftp = error instanceof NoShell ? await endpoint.machine.sftp().catch(() => undefined) : undefined;
  if (!sftp) throw error;
  const session = new SftpSession(sftp, endpoint, task);
  try {
    if (endpoint.settings.sudo) throw session.error('the account has only SFTP, so it cannot use sudo');
    return await work(session);
  } finally {
    session.close();
  }
}
