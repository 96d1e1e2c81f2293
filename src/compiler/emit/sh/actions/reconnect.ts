import type { ReconnectAction } from '../../../../program/index.ts';
import type { Emit } from './emit.ts';

export const emit: Emit<ReconnectAction> = (_, code) => code.run('run_reconnect');
