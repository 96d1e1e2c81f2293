import { HostError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';
import { waitSeconds } from '../system/look.ts';

export const waitForConnection: PlayModule = {
  options: {
    timeout: { type: 'integer', default: 600n },
    delay: { type: 'integer', default: 0n },
    sleep: { type: 'integer', default: 1n },
    connect_timeout: { type: 'integer' },
  },
  differs: "Each try has the connection's own time limit, and `connect_timeout` only gives a warning.",
  async run(options, host) {
    if (options.all.has('connect_timeout'))
      host.warn("`connect_timeout` has no effect: each try has the connection's own time limit");
    if (host.isCheck) return host.passOver({ changed: false, msg: 'a check does not wait' });
    const [timeout = 0, delay = 0, pause = 0] = ['timeout', 'delay', 'sleep'].map(options.number);
    const began = Date.now();
    const elapsed = (): number => Math.floor((Date.now() - began) / 1000);
    await waitSeconds(host, delay);
    const deadline = Date.now() + timeout * 1000;
    for (;;) {
      try {
        await host.run({ program: { code: ':' } });
        return { changed: false, elapsed: elapsed() };
      } catch (error) {
        if (!(error instanceof HostError)) throw error;
        await waitSeconds(host, pause);
        if (Date.now() >= deadline)
          return { failed: true, elapsed: elapsed(), msg: `timed out waiting for the host: ${error.message}` };
      }
    }
  },
};
