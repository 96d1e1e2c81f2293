import { accessSync, constants, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import closeConnections from '../../../../../templates/operator/close-connections.sh';
import { HostError } from '../../../../values/errors.ts';
import { quoteWord } from '../../../../values/render-script.ts';
import type { HostServices } from '../../transport.ts';
import { spawnLinkProcess } from '../link-process.ts';

/** A socket's path has about 100 bytes, of which ssh and the names in the folder take 45. */
const SHORT_PLAIN_PATH = /^\/[\w./-]{0,54}$/;

/** A Node program: ssh's askpass, which passes the question to the run and prints its answer. */
const ASKPASS = `
const socket = require('net').connect(process.env.SCC_ASKPASS_SOCKET);
let reply = '';
socket.end(process.ppid + ':' + (process.env.SSH_ASKPASS_PROMPT || '') + ':' + process.argv[1].slice(1));
socket.setEncoding('utf8').on('data', (text) => (reply += text)).on('end', () => {
  if (reply) process.stdout.write(reply);
  else process.exitCode = 1;
});`;

/** A private folder for the sockets of the system's ssh, with the program through which ssh asks its questions. */
export interface SocketFolder {
  path: string;
  askpass: string;
  /** Ends the connections that are left, too. */
  remove(): Promise<void>;
}

export function makeFolder(services: HostServices): SocketFolder {
  const { XDG_RUNTIME_DIR, TMPDIR, HOME } = services.env;
  for (const parent of [TMPDIR, XDG_RUNTIME_DIR, '/tmp', '/var/tmp', '/dev/shm', HOME]) {
    const path = parent && SHORT_PLAIN_PATH.test(parent) && tryFolder(parent);
    if (!path) continue;
    // Its input ends when the run does, however that ends.
    const janitor = spawnLinkProcess(['/bin/sh', '-c', closeConnections, 'scc', path, 'stdin'], {
      ...services,
      cwd: '/',
    });
    const gone = new Promise<void>((resolve) => janitor.on('close', () => resolve()).on('error', () => resolve()));
    const remove = (): Promise<void> => {
      janitor.stdin.end();
      return gone;
    };
    return { path, askpass: join(path, 'askpass'), remove };
  }
  const help = 'set TMPDIR to a short path that can be written and is not mounted noexec';
  throw new HostError('unreachable', "there is no folder for the sockets of the system's ssh", help);
}

function tryFolder(parent: string): string | undefined {
  let path: string | undefined;
  try {
    path = mkdtempSync(join(parent, 'scc-'));
    const askpass = join(path, 'askpass');
    const script = `#!/bin/sh\nexec ${quoteWord(process.execPath)} -e ${quoteWord(ASKPASS)} ":$1"\n`;
    writeFileSync(askpass, script, { mode: 0o700 });
    accessSync(askpass, constants.X_OK);
    return path;
  } catch {
    if (path) rmSync(path, { recursive: true, force: true });
    return undefined;
  }
}
