import { HostError } from '../../../../values/errors.ts';
import type { HostServices } from '../../transport.ts';
import { allowedAlgorithms } from '../config/algorithms.ts';
import type { Route } from '../config/route.ts';
import type { Deadline } from '../deadline.ts';
import { getOrMake } from '../get-or-make.ts';
import { fingerprintOf, type Knowledge, type KnownHosts, knownName } from './known-hosts.ts';

const ALGORITHMS = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];
const FAMILIES = ['ed25519', 'ecdsa', 'rsa'];
const IMPOSTOR = 'someone may be impersonating it';

const familyOf = (type: string): string | undefined => FAMILIES.find((family) => type.toLowerCase().includes(family));

export class PinMismatch extends HostError {
  constructor(
    { label, target }: Route,
    fingerprint: string,
    readonly family: string | undefined,
    readonly hasOtherTypes: boolean,
  ) {
    super(
      'untrusted',
      `the host key of ${label} is ${fingerprint}, not the pinned ${target.hostKey}`,
      `${IMPOSTOR}; if its key was really replaced, change host_key`,
    );
  }
}

/** The rules for a server's key, the same for ssh2 and the system's ssh. Each check rejects with a HostError. */
export class KeyCheck {
  readonly #known: Knowledge;

  constructor(
    private readonly route: Route,
    private readonly services: HostServices,
    private readonly deadline: Deadline,
    private readonly knownHosts: KnownHosts,
    private readonly mismatches: PinMismatch[],
  ) {
    this.#known = knownHosts.about(route);
  }

  /** Those that ssh_config allows, with those of the known keys first, or a server would show a key of another type. */
  get algorithms(): string[] {
    const known = [...this.#known.keys, ...this.#known.portless];
    const isKnown = (name: string): boolean => known.some(({ type }) => type === name.replace(/^rsa-.*/, 'ssh-rsa'));
    const allowed = allowedAlgorithms(this.route.setting('hostkeyalgorithms'), ALGORITHMS);
    const usable = allowed.filter((name) => !this.mismatches.some(({ family }) => family === familyOf(name)));
    return usable.sort((a, b) => Number(isKnown(b)) - Number(isKnown(a)));
  }

  async verify(type: string, key: Buffer): Promise<void> {
    const fingerprint = fingerprintOf(key);
    const isKnown = [...this.#known.keys, ...this.#known.portless].some((entry) => entry.key.equals(key));
    this.#refuseRevoked(fingerprint);
    if (isKnown && !this.route.target.hostKey) return;
    await this.verifyUnlisted(type, fingerprint);
    if (!this.route.target.hostKey) this.knownHosts.add(this.route, key);
  }

  /** For a pinned host, and for a key that known_hosts lacks. */
  async verifyUnlisted(type: string, fingerprint: string): Promise<void> {
    const { label, target, knownHosts } = this.route;
    this.#refuseRevoked(fingerprint);
    if (target.hostKey) {
      if (target.hostKey.trim().replace(/=+$/, '') === fingerprint) return;
      throw new PinMismatch(
        this.route,
        fingerprint,
        familyOf(type),
        this.algorithms.some((name) => familyOf(name) !== familyOf(type)),
      );
    }
    if (this.#known.keys.length > 0) throw this.changed(fingerprint);
    if (await this.#accepted(label, type, fingerprint)) return;
    throw new HostError(
      'untrusted',
      `the host key of ${label} is not in ${knownHosts.user[0] ?? 'any known_hosts file'}: ${type} ${fingerprint}`,
      `if that is its key, set host_key = "${fingerprint}", or run once with --accept-new-host-keys`,
    );
  }

  /** For a host that the ssh of a ProxyCommand does not know. */
  async verifyOfProxy(name: string, type: string, fingerprint: string): Promise<void> {
    if (await this.#accepted(name, type, fingerprint)) return;
    throw new HostError(
      'untrusted',
      `on the way to ${this.route.target.name}: the host key of ${name} is not known: ${type} ${fingerprint}`,
      'if that is its key, run once with --accept-new-host-keys',
    );
  }

  #refuseRevoked(fingerprint: string): void {
    const entry = this.#known.revoked.find(({ key }) => fingerprintOf(key) === fingerprint);
    if (!entry) return;
    const message = `the host key of ${this.route.label}, ${fingerprint}, is revoked at ${entry.place}`;
    throw new HostError('untrusted', message, `${IMPOSTOR}; the server needs a new key`);
  }

  changed(fingerprint: string): HostError {
    const place = this.#known.keys[0]?.place ?? this.route.knownHosts.user[0];
    const remove = `ssh-keygen -R '${knownName(this.route)}' -f ${place?.replace(/:\d+$/, '')}`;
    return new HostError(
      'untrusted',
      `the host key of ${this.route.label} has changed: it is now ${fingerprint}, and ${place} has another`,
      `${IMPOSTOR}; if its key was really replaced, remove the old one with \`${remove}\``,
    );
  }

  async #accepted(label: string, type: string, fingerprint: string): Promise<boolean> {
    const { target, setting } = this.route;
    const { ask, acceptNewHostKeys, log } = this.services;
    const strictness = setting('stricthostkeychecking') ?? 'ask';
    if (acceptNewHostKeys || strictness === 'accept-new') {
      log('warn', `trusting the new host key of ${label}: ${type} ${fingerprint}`, target.name);
      return true;
    }
    if (!ask || strictness !== 'ask') return false;
    const text = `The host key of ${label} is not known: ${type} ${fingerprint}. Trust it?`;
    const question = async (): Promise<boolean> =>
      (await ask({ about: 'confirm', text }, this.deadline.signal)) === 'yes';
    return this.deadline.excluding(() => getOrMake(this.knownHosts.answers, `${label} ${fingerprint}`, question));
  }
}
