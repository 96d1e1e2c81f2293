import { HostError } from '../../../values/errors.ts';
import { quoteWord } from '../../../values/render-script.ts';
import { unlessAborted, within } from '../shell/wait.ts';
import type { Channel, HostServices, HostTarget, Transport } from '../transport.ts';
import { CONNECT_TIMEOUT_MS, Deadline } from './deadline.ts';
import { channelOf, greeted, newGreeting, spawnLinkProcess } from './link-process.ts';

const SHELL = /(?:^|\/)(?:a|ba|da|k|z)?sh$/;
const PARTING_MS = 500;

/**
 * Any command that reaches a shell. It is given the one word `sh`, and the rest travels on stdin, so it makes no
 * difference whether it passes its arguments on as they are (`docker exec`) or to another shell (`ssh`).
 */
export function commandTransport(target: HostTarget, words: string[], services: HostServices): Transport {
  let first = target.firstCommand;
  const channels = new Set<Channel>();
  let alive = true;

  async function open(command: string): Promise<Channel> {
    const given = first ?? words;
    const limitMs = first ? Number.POSITIVE_INFINITY : (target.connectTimeoutMs ?? CONNECT_TIMEOUT_MS);
    first = undefined;
    const argv = SHELL.test(given.at(-1) ?? '') ? given : [...given, 'sh'];
    const child = spawnLinkProcess(argv, services);
    const channel = channelOf(child, false);
    channels.add(channel);
    void channel.ended.then(() => channels.delete(channel));
    // A shell reads ahead, so nothing may follow these lines until it has taken them.
    const greeting = newGreeting();
    child.stdin.write(`echo ${greeting}; exec sh -c ${quoteWord(command)}\n`);
    const deadline = new Deadline(limitMs, services.abandon);
    try {
      await unlessAborted(greeted(child, greeting), deadline.signal);
      return { ...channel, destroy: () => void letGo(channel) };
    } catch (error) {
      channel.destroy();
      throw new HostError(
        'unreachable',
        `cannot reach ${target.name} through \`${argv.join(' ')}\`: ${error instanceof Error ? error.message : error}`,
        'the command must start that shell and pass on its input, as `docker exec -i NAME` does',
      );
    } finally {
      deadline.clear();
    }
  }

  return {
    open,
    get alive() {
      return alive;
    },
    async close() {
      alive = false;
      await Promise.all([...channels].map(letGo));
    },
  };
}

/** A command that is killed may leave its shell running, or record it as cancelled, so it may first end by itself. */
async function letGo(channel: Channel): Promise<void> {
  channel.stdin.end();
  channel.stdout.resume();
  channel.stderr.resume();
  await within(PARTING_MS, channel.ended);
  channel.destroy();
}
