import { HostError } from '../../../values/errors.ts';
import type { Transport } from '../transport.ts';
import { ignore } from './wait.ts';

/** One host's connection: made on first use, and again once it has dropped. */
export class HostConnection {
  private attempt: Promise<Transport> | undefined;
  private transport: Transport | undefined;
  private readonly earlier: Promise<Transport>[] = [];

  constructor(
    private readonly connect: () => Promise<Transport>,
    private readonly hasPassword: boolean,
  ) {}

  get(): Promise<Transport> {
    if (this.transport && !this.transport.alive) void this.closePresent();
    this.attempt ??= this.connect().then(
      (transport) => {
        this.transport = transport;
        return transport;
      },
      (error) => {
        // An earlier step may yet start the host or install its key, but trying a password again could lock the account.
        if (!(this.hasPassword && error instanceof HostError && error.reason === 'login')) this.attempt = undefined;
        throw error;
      },
    );
    return this.attempt;
  }

  /** The next use makes a new connection. The present one may still carry a lock, so it stays until the end. */
  setAside(): void {
    if (this.attempt && this.transport) {
      this.earlier.push(this.attempt);
      this.attempt = this.transport = undefined;
    }
  }

  async closeAll(): Promise<void> {
    const earlier = this.earlier.splice(0).map((attempt) => attempt.then((transport) => transport.close()));
    await Promise.allSettled([...earlier, this.closePresent()]);
  }

  private async closePresent(): Promise<void> {
    const { attempt } = this;
    this.attempt = this.transport = undefined;
    await attempt?.then((transport) => transport.close()).catch(ignore);
  }
}
