import { RunError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';

export const ping: PlayModule = {
  options: { data: { type: 'text', default: 'pong' } },
  async run(options, host) {
    await host.run({ program: { code: ':' } });
    if (options.text('data') === 'crash') throw new RunError('`ping` was asked to crash');
    return { ping: options.text('data') };
  },
};
