import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { HostError } from '../../../../values/errors.ts';
import { unlessAborted } from '../../shell/wait.ts';
import type { HostServices } from '../../transport.ts';
import type { Attempt, Link } from '../link.ts';
import { spawnLinkProcess, stopLinkProcess } from '../link-process.ts';
import { configText, masterCommand } from './arguments.ts';
import { failure } from './faults.ts';
import { makeFolder, type SocketFolder } from './folder.ts';
import { OpensshLink } from './link.ts';
import { offerNamedKey } from './named-key.ts';
import { Questions } from './questions.ts';

const POLL_MS = 5;

/** Starts master connections of the system's ssh. */
export class Masters {
  readonly #folder: SocketFolder;
  #count = 0;

  constructor(private readonly services: HostServices) {
    this.#folder = makeFolder(services);
  }

  async connect(attempt: Attempt): Promise<Link> {
    const { route, tunnel, deadline } = attempt;
    const stem = join(this.#folder.path, `${this.#count++}`);
    const socket = `${stem}.ctl`;
    const config = `${stem}.config`;
    writeFileSync(config, configText(attempt));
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
    const master = spawnLinkProcess(masterCommand(attempt, { socket, config }, key?.options), {
      ...this.services,
      env,
    });
    // A tunnel that breaks has no end for the pipe to pass on.
    tunnel?.on('close', () => master.stdin.end()).pipe(master.stdin);
    if (tunnel) master.stdout.pipe(tunnel.on('error', () => {}));
    let questions: Questions | undefined;
    let poll: NodeJS.Timeout | undefined;
    const ready = new Promise<void>((resolve, reject) => {
      questions = new Questions(env.SCC_ASKPASS_SOCKET, attempt, master.pid, reject);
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
      stopLinkProcess(master);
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

/** ssh makes no folder for a known_hosts file but its own. */
function prepareKnownHosts({ route }: Attempt): void {
  try {
    mkdirSync(dirname(route.knownHosts.user[0] ?? '/'), { recursive: true, mode: 0o700 });
  } catch {
    // ssh goes on without saving the key.
  }
}
