import { HostError } from '../../../values/errors.ts';
import type { Transport } from '../transport.ts';
import { ignore } from './wait.ts';

/** One host's connection: made on first use, and again once it has dropped. */
export class HostConnection {
  private attempt: Promise<Transport> | undefined;
  private transport: Transport | undefined;

  constructor(
    private readonly connect: () => Promise<Transport>,
    private readonly hasPassword: boolean,
  ) {}

  get(): Promise<Transport> {
    if (this.transport && !this.transport.alive) this.close();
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

  async close(): Promise<void> {
    const { attempt } = this;
    this.attempt = this.transport = undefined;
    await attempt?.then((transport) => transport.close()).catch(ignore);
  }
}
