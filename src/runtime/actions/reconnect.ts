import type { ReconnectAction } from '../../program/index.ts';
import type { Prepare } from '../engine/action-context.ts';

export const prepare: Prepare<ReconnectAction> = (_, context) => ({
  async perform() {
    await context.remote().reconnect(context.signal);
    return {};
  },
});
