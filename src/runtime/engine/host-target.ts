import type { Credentials, Expr } from '../../program/index.ts';
import { toBoolean, toDuration } from '../../values/convert.ts';
import { RunError } from '../../values/errors.ts';
import { toPort, toTransport } from '../../values/settings.ts';
import { parseAddress } from '../hosts/address.ts';
import type { HostTarget } from '../hosts/transport.ts';
import { hostFrame, type Run } from './frame.ts';
import { optionIn, sourcePathIn, textIn, valueIn } from './frame-values.ts';
import type { RunHost } from './host.ts';

const credentialsOf = ({ definition }: RunHost, { program }: Run): Credentials => ({
  ...program.credentials,
  ...definition,
});

/** Fills in a host's templates. `via` holds the hosts whose jump led here. */
export function resolveTarget(host: RunHost, run: Run, via: RunHost[] = []): HostTarget {
  const { definition } = host;
  const frame = hostFrame(host, run);
  const { options, program, files } = run;
  const credentials = credentialsOf(host, run);
  const text = (expr: Expr | undefined): string | undefined => (expr && textIn(frame, expr)) || undefined;
  const common = {
    name: host.name,
    sudo: optionIn(frame, credentials.sudo, toBoolean, 'sudo') ?? true,
  };
  if (options.local) {
    const { password, sudoPassword } = availablePasswords(host, run);
    return { ...common, address: 'localhost', transport: 'local', tty: false, sudoPassword: sudoPassword ?? password };
  }
  if (host === run.inventory.defaultHost && !program.server)
    throw new RunError('this step has no host to run on', 'add a [server], give the step `hosts`, or pass --local');
  const key = credentials.privateKey && sourcePathIn(frame, credentials.privateKey);
  const isKeyText = key?.path.includes('PRIVATE KEY');
  const secrets = {
    password: text(credentials.password),
    passphrase: text(credentials.passphrase),
    sudoPassword: text(credentials.sudoPassword),
  };
  run.addSecret([...Object.values(secrets), isKeyText ? key?.path : undefined]);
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
    sshConfig: text(definition.sshConfig),
    sshOptions: definition.sshOptions && [valueIn(frame, definition.sshOptions)].flat().map(String),
    connectTimeoutMs: optionIn(frame, definition.connectTimeout, toDuration, 'connect_timeout'),
    transport: optionIn(frame, definition.transport, toTransport, 'transport') ?? 'auto',
    tty: optionIn(frame, definition.tty, toBoolean, 'tty') ?? false,
  };
  const hops = text(definition.jump)?.split(',') ?? [];
  target.jump = hops.reduce<HostTarget | undefined>((earlier, hop) => {
    const next = resolveHop(hop.trim(), target, [...via, host], run);
    return earlier ? { ...next, jump: earlier } : next;
  }, undefined);
  return target;
}

/** `chain` holds the hosts whose jumps lead to this hop, the nearest last. */
function resolveHop(hop: string, target: HostTarget, chain: RunHost[], run: Run): HostTarget {
  const named = [...run.inventory.named, run.inventory.server].find((other) => other?.name === hop);
  if (named && chain.includes(named))
    throw new RunError(`the jump hosts form a cycle: ${[...chain, named].map(({ name }) => name).join(' -> ')}`);
  if (named) return resolveTarget(named, run, chain);
  if (hop === '') throw new RunError(`the jump host "" of ${target.name} is not [user@]address[:port]`);
  // The destination's password stays with the destination; a key proves who we are without giving anything away.
  const { privateKey, passphrase, connectTimeoutMs, sshConfig } = target;
  return {
    name: hop,
    address: hop,
    username: parseAddress(target.address).username ?? target.username,
    ...{ privateKey, passphrase, connectTimeoutMs, sshConfig },
    borrows: { key: true, username: true },
    sudo: true,
    transport: 'auto',
    tty: false,
  };
}

/** The passwords that can be worked out now, masked from now on. A missing one matters only once it is needed. */
export function availablePasswords(host: RunHost, run: Run): { password?: string; sudoPassword?: string } {
  const credentials = credentialsOf(host, run);
  const [password, sudoPassword] = [credentials.password, credentials.sudoPassword, credentials.passphrase].map(
    (expr) => {
      try {
        const secret = expr && textIn(hostFrame(host, run), expr);
        run.addSecret(secret);
        return secret || undefined;
      } catch (error) {
        if (error instanceof RunError) return undefined;
        throw error;
      }
    },
  );
  return { password, sudoPassword };
}
