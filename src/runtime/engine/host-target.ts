import type { Credentials, Expr } from '../../program/index.ts';
import { toBoolean, toDuration } from '../../values/convert.ts';
import { RunError } from '../../values/errors.ts';
import { toPort, toTransport } from '../../values/settings.ts';
import type { HostTarget } from '../hosts/transport.ts';
import { optionIn, sourcePathIn, textIn } from './frame-values.ts';
import type { Host } from './inventory.ts';

const ADDRESS = /^(?:(.+)@)?(?:\[(.+)\]|([^:]+))(?::(\d+))?$/;

const credentialsOf = ({ definition, frame }: Host): Credentials => ({
  ...frame.run.program.credentials,
  ...definition,
});

/** Fills in a host's templates. `via` holds the hosts whose jump led here. */
export function resolveTarget(host: Host, via: Host[] = []): HostTarget {
  const { definition, frame } = host;
  const { options, program, files } = frame.run;
  const credentials = credentialsOf(host);
  const text = (expr: Expr | undefined): string | undefined => (expr && textIn(frame, expr)) || undefined;
  const common = {
    name: host.name,
    sudo: optionIn(frame, credentials.sudo, toBoolean, 'sudo') ?? true,
  };
  if (options.local) {
    const { password, sudoPassword } = availablePasswords(host);
    return { ...common, address: 'localhost', transport: 'local', tty: false, sudoPassword: sudoPassword ?? password };
  }
  if (host === frame.run.inventory.defaultHost && !program.server)
    throw new RunError('this step has no host to run on', 'add a [server], give the step `hosts`, or pass --local');
  const key = credentials.privateKey && sourcePathIn(frame, credentials.privateKey);
  const isKeyText = key?.path.includes('PRIVATE KEY');
  const secrets = {
    password: text(credentials.password),
    passphrase: text(credentials.passphrase),
    sudoPassword: text(credentials.sudoPassword),
  };
  frame.run.addSecret([...Object.values(secrets), isKeyText ? key?.path : undefined]);
  const address = definition.host ? textIn(frame, definition.host) : host.name;
  if (address === '') throw new RunError(`the address of host ${host.name} is empty`);
  const target: HostTarget = {
    ...common,
    ...secrets,
    address,
    port: optionIn(frame, definition.port, toPort, `the port of host ${host.name}`),
    username: text(credentials.username),
    privateKey: key?.path ? (isKeyText ? key.path : files.locate(key)) : undefined,
    hostKey: text(definition.hostKey),
    connectTimeoutMs: optionIn(frame, definition.connectTimeout, toDuration, 'connect_timeout'),
    transport: optionIn(frame, definition.transport, toTransport, 'transport') ?? 'auto',
    tty: optionIn(frame, definition.tty, toBoolean, 'tty') ?? false,
  };
  const hops = text(definition.jump)?.split(',') ?? [];
  target.jump = hops.reduce<HostTarget | undefined>((earlier, hop) => {
    const next = resolveHop(hop.trim(), target, host, via);
    return earlier ? { ...next, jump: earlier } : next;
  }, undefined);
  return target;
}

function resolveHop(hop: string, target: HostTarget, host: Host, via: Host[]): HostTarget {
  const { inventory } = host.frame.run;
  const named = [...inventory.named, inventory.server].find((other) => other?.name === hop);
  const chain = [...via, host];
  if (named && chain.includes(named))
    throw new RunError(`the jump hosts form a cycle: ${[...chain, named].map(({ name }) => name).join(' -> ')}`);
  if (named) return resolveTarget(named, chain);
  const [, username, bracketed, plain, port] = ADDRESS.exec(hop) ?? [];
  const address = bracketed ?? plain;
  if (!address) throw new RunError(`the jump host "${hop}" of ${host.name} is not [user@]address[:port]`);
  // The destination's password stays with the destination; a key proves who we are without giving anything away.
  const { privateKey, passphrase, connectTimeoutMs } = target;
  const login = { username: username ?? target.username, privateKey, passphrase, connectTimeoutMs };
  return {
    name: hop,
    address,
    port: port ? Number(port) : undefined,
    ...login,
    sudo: true,
    transport: 'auto',
    tty: false,
  };
}

/** The passwords that can be worked out now, masked from now on. A missing one matters only once it is needed. */
export function availablePasswords(host: Host): { password?: string; sudoPassword?: string } {
  const credentials = credentialsOf(host);
  const [password, sudoPassword] = [credentials.password, credentials.sudoPassword, credentials.passphrase].map(
    (expr) => {
      try {
        const secret = expr && textIn(host.frame, expr);
        host.frame.run.addSecret(secret);
        return secret || undefined;
      } catch (error) {
        if (error instanceof RunError) return undefined;
        throw error;
      }
    },
  );
  return { password, sudoPassword };
}
