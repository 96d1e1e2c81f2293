import { setMaxListeners } from 'node:events';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { createConnector } from '../../src/runtime/hosts/connect/index.ts';
import { project } from '../support/project.ts';

export const SSH_TRANSPORTS = ['ssh2', 'openssh'];

/** A connector as a run has it. With `answer`, there is an operator who gives that function's answers. */
export function operator({ answer, env, files = {}, ...options } = {}) {
  const place = project(files);
  const seen = { questions: [], secrets: [], logs: [] };
  const { signal } = new AbortController();
  setMaxListeners(0, signal);
  const ask = async (question) => answer(question, seen.questions.push(question));
  const connector = createConnector({
    cwd: place.dir,
    env: { PATH: process.env.PATH, HOME: place.dir, ...env },
    ask: answer && ask,
    addSecret: (secret) => seen.secrets.push(secret),
    log: (_level, message) => seen.logs.push(message),
    abandon: signal,
    ...options,
  });
  onTestFinished(() => connector.close());
  const connect = (target, ownSignal = signal) => connector.connect(target, ownSignal);
  return {
    ...seen,
    place,
    connector,
    connect,
    /** What the command prints on that host. */
    says: async (target, command = 'echo in') => (await run(await connect(target), command)).stdout.trimEnd(),
    /** The error that connecting ends with. */
    refusal: (target) =>
      connect(target)
        .then((transport) => transport.open('true'))
        .then(
          () => Promise.reject(new Error('it connected')),
          (error) => error,
        ),
  };
}

export async function run(transport, command, input) {
  const channel = await transport.open(command);
  channel.stdin.end(input);
  const [stdout, stderr, end] = await Promise.all([text(channel.stdout), text(channel.stderr), channel.ended]);
  return { stdout, stderr, ...end };
}
