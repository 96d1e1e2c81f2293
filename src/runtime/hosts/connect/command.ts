import { HostError } from '../../errors.ts';
import { quoteWord } from '../../program/render-script.ts';
import type { Channel, HostServices, HostTarget, Transport } from '../transport.ts';
import { carrierChannel, greeted, newGreeting, spawnCarrier } from './carrier.ts';
import { CONNECT_TIMEOUT_MS, Deadline, unlessAborted } from './waiting.ts';

const SHELL = /(?:^|\/)(?:a|ba|da|k|z)?sh$/;

/**
 * Any command that carries a shell. It is given the one word `sh`, and the rest travels on stdin, so it makes no
 * difference whether it passes its arguments on as they are (`docker exec`) or to another shell (`ssh`).
 */
export function commandTransport(target: HostTarget, words: string[], services: HostServices): Transport {
  const argv = SHELL.test(words.at(-1) ?? '') ? words : [...words, 'sh'];
  const channels = new Set<Channel>();
  let alive = true;

  async function open(command: string): Promise<Channel> {
    const child = spawnCarrier(argv, services);
    const channel = carrierChannel(child, false);
    channels.add(channel);
    void channel.ended.then(() => channels.delete(channel));
    // A shell reads ahead, so nothing may follow these lines until it has taken them.
    const greeting = newGreeting();
    child.stdin.write(`echo ${greeting}; exec sh -c ${quoteWord(command)}\n`);
    const deadline = new Deadline(target.connectTimeoutMs ?? CONNECT_TIMEOUT_MS, services.abandon);
    try {
      await unlessAborted(greeted(child, greeting), deadline.signal);
      return channel;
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
      for (const channel of channels) channel.destroy();
    },
  };
}
