import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import type { Server } from 'node:net';
import { dirname, join } from 'node:path';
import { HostError } from '../../../errors.ts';
import { unlessAborted } from '../../shell/wait.ts';
import type { HostServices } from '../../transport.ts';
import { type Carrier, collect, spawnCarrier, stopCarrier, whyNotStarted } from '../carrier.ts';
import { type Attempt, type Link, TurnedAway, Unreachable } from '../link.ts';
import { readString } from '../login/wire.ts';
import { masterCommand, quotePath } from './arguments.ts';
import { type Folder, makeFolder } from './folder.ts';
import { serveKey } from './key-agent.ts';
import { OpensshLink } from './link.ts';
import { Questions } from './questions.ts';

const POLL_MS = 5;

/** Starts master connections of the system's ssh. */
export class Masters {
  readonly #folder: Folder;
  #count = 0;

  constructor(private readonly services: HostServices) {
    this.#folder = makeFolder(services);
  }

  async connect(attempt: Attempt): Promise<Link> {
    const { route, wire, deadline } = attempt;
    const stem = join(this.#folder.path, `${this.#count++}`);
    const socket = `${stem}.ctl`;
    const key = await offerNamedKey(attempt, stem);
    prepareKnownHosts(attempt);
    const env = {
      ...this.services.env,
      // Before version 8.4, ssh asks a program only when it believes that there is a display.
      DISPLAY: this.services.env.DISPLAY ?? 'none',
      SSH_ASKPASS: this.#folder.askpass,
      SSH_ASKPASS_REQUIRE: 'force',
      SCC_ASKPASS_SOCKET: `${stem}.ask`,
    };
    const master = spawnCarrier(masterCommand(attempt, socket, key?.options), { ...this.services, env });
    wire?.pipe(master.stdin);
    if (wire) master.stdout.pipe(wire.on('error', () => {}));
    let questions: Questions | undefined;
    let poll: NodeJS.Timeout | undefined;
    const ready = new Promise<void>((resolve, reject) => {
      questions = new Questions(env.SCC_ASKPASS_SOCKET, attempt, reject);
      poll = setInterval(() => existsSync(socket) && resolve(), POLL_MS);
      failure(master, attempt).catch(reject);
    });
    try {
      await unlessAborted(ready, deadline.signal);
      if (route.target.hostKey && !questions?.keyChecked) {
        throw new HostError('untrusted', `ssh did not show the host key of ${route.label}, so its pin is unchecked`);
      }
      return new OpensshLink(master, socket, route, this.services);
    } catch (error) {
      stopCarrier(master);
      throw error;
    } finally {
      clearInterval(poll);
      questions?.close();
      key?.agent?.close();
    }
  }

  close(): Promise<void> {
    return this.#folder.remove();
  }
}

async function offerNamedKey(
  { route, login }: Attempt,
  stem: string,
): Promise<{ options: string[]; agent?: Server } | undefined> {
  const file = login.keyring.named(route);
  login.tried.add(file?.label ?? 'the keys that ssh found');
  if (!file) return undefined;
  const only = (path: string): string[] => [`IdentityFile=${quotePath(path)}`, 'IdentitiesOnly=yes'];
  if (file.path && file.isOrdinary && (statSync(file.path).mode & 0o077) === 0) return { options: only(file.path) };
  const identity = await login.identity(file);
  writeFileSync(`${stem}.pub`, `${readString(identity.publicKey)} ${identity.publicKey.toString('base64')}\n`, {
    mode: 0o600,
  });
  const certificates = file.path ? [`${file.path}-cert.pub`].filter(existsSync) : [];
  const options = [...only(`${stem}.pub`), ...certificates.map((path) => `CertificateFile=${quotePath(path)}`)];
  return { options: [...options, `IdentityAgent=${stem}.key`], agent: serveKey(`${stem}.key`, identity) };
}

/** ssh makes no folder for a known_hosts file but its own. */
function prepareKnownHosts({ route }: Attempt): void {
  try {
    mkdirSync(dirname(route.knownHosts.user[0] ?? '/'), { recursive: true, mode: 0o700 });
  } catch {
    // ssh goes on without saving the key.
  }
}

/** Rejects when the master ends, with what it said put in the same words as for ssh2. */
async function failure(master: Carrier, { route, keyCheck, login }: Attempt): Promise<never> {
  const complaint = collect(master.stderr);
  await new Promise((resolve, reject) => {
    const help = "install OpenSSH's client, which this host needs";
    master.on('error', (error) => reject(new Unreachable(route, whyNotStarted(error), help)));
    master.stderr.on('end', () => setImmediate(resolve));
  });
  const said = complaint.text();
  const fingerprint = /SHA256:[\w+/]+/.exec(said)?.[0] ?? '';
  const lastLines = said.split('\n').filter((line) => !line.startsWith('@'));
  if (said.includes('IDENTIFICATION HAS CHANGED')) throw keyCheck.changed(fingerprint);
  if (/revoked|Host key verification failed/i.test(said)) {
    throw new HostError('untrusted', `ssh refused the host key of ${route.label}: ${lastLines.join(' ')}`);
  }
  const methods = /Permission denied \((.*)\)/.exec(said)?.[1];
  if (methods) throw login.refusal(methods.split(','));
  if (said.includes('Too many authentication')) throw login.refusal([], 'the server gave up: too many failures');
  if (said.includes('exchange_identification') && !route.setting('proxycommand')) throw new TurnedAway(route);
  throw new Unreachable(route, lastLines.slice(-3).join('; ') || 'ssh ended without a word');
}
