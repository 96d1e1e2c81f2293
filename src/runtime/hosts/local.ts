import { existsSync } from 'node:fs';
import { isShellName } from '../../values/shell-command.ts';
import { BOOTSTRAP, LOOP } from './bootstrap.ts';
import type { Channel, HostServices, Transport } from './transport.ts';

export function localTransport(services: HostServices): Transport {
  return { alive: true, open: (command) => openLocal(command, services), close: async () => {} };
}

/** dash drops a variable that it could not assign, such as `TF_VAR_my-key` or an exported function. bash hands it on. */
const needsBash = (env: HostServices['env']): boolean =>
  !Object.keys(env).every(isShellName) && existsSync('/bin/bash');

/** The program and arguments that run this code with all of `env`. */
export const localShell = (code: string, env: HostServices['env'], sh = '/bin/sh'): [string, string[]] =>
  needsBash(env) ? ['/bin/bash', ['--norc', '-c', code]] : [sh, ['-c', code]];

async function openLocal(command: string, { cwd, env }: HostServices): Promise<Channel> {
  const { spawn } = await import('node:child_process');
  const [shell, args] = command === BOOTSTRAP ? localShell(LOOP, env, 'sh') : localShell(command, env);
  // Detached, so that a terminal's Ctrl-C reaches scc alone, which stops the step in good order.
  const child = spawn(shell, args, { cwd, env, detached: true });
  const ended = new Promise<{ code?: number }>((resolve) => {
    child.on('exit', (code) => resolve({ code: code ?? undefined }));
    child.on('error', (error) => {
      child.stderr?.emit('data', Buffer.from(error.message));
      resolve({ code: 126 });
    });
  });
  return {
    stdin: child.stdin,
    stdout: child.stdout,
    stderr: child.stderr,
    tty: false,
    halfCloses: true,
    avoidsDash: needsBash(env),
    ended,
    destroy() {
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
      child.unref();
    },
  };
}
