import type { Duplex } from 'node:stream';
import { HostError } from '../../../values/errors.ts';
import type { HostServices, Transport } from '../transport.ts';
import type { Route } from './config/route.ts';
import type { Deadline } from './deadline.ts';
import type { Login } from './login/login.ts';
import type { KeyCheck } from './trust/key-check.ts';

/** One SSH connection. Its `open` rejects with SessionRefused when the server allows it no more sessions. */
export interface Link extends Transport {
  /** A TCP connection made by the server. */
  forward(host: string, port: number): Promise<Duplex>;
}

/** One try at connecting. */
export interface Attempt {
  route: Route;
  services: HostServices;
  deadline: Deadline;
  keyCheck: KeyCheck;
  login: Login;
  /** The way to the server, when that is through a jump host. */
  tunnel?: Duplex;
}

export class SessionRefused extends Error {}

export class Unreachable extends HostError {
  constructor(route: Route, cause: string, help = 'check the address and port, and that the SSH server is running') {
    super('unreachable', `cannot reach ${route.label}: ${cause}`, help);
  }
}

/** The server hung up before it said anything, as sshd does to some when many log in at once. */
export class TurnedAway extends Unreachable {
  constructor(route: Route) {
    super(route, 'the server closed the connection before SSH began');
  }
}

/** The system's ssh may succeed where this failed. */
export class BeyondSsh2 extends HostError {}

export const howToGetOpenssh = ({ hasSsh }: Route): string =>
  hasSsh ? 'set transport = "auto"' : "install OpenSSH's client";

export const linkLost = (route: Route): HostError =>
  new HostError('unreachable', `the connection to ${route.label} was lost`);
