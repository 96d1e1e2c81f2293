import { BOOTSTRAP, LOOP } from '../far-side/shell.ts';
import type { Channel, HostServices, Transport } from './transport.ts';

export function localTransport(services: HostServices): Transport {
  return { alive: true, open: (command) => openLocal(command, services), close: async () => {} };
}

async function openLocal(command: string, { cwd, env }: HostServices): Promise<Channel> {
  const { spawn } = await import('node:child_process');
  const [shell, code] = command === BOOTSTRAP ? ['sh', LOOP] : ['/bin/sh', command];
  // Detached, so that a terminal's Ctrl-C reaches scc alone, which stops the step in good order.
  const child = spawn(shell, ['-c', code], { cwd, env, detached: true });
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
    ended,
    destroy() {
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
      child.unref();
    },
  };
}
