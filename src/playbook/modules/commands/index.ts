import type { PlayModule } from '../definition.ts';
import { command, shell } from './command.ts';
import { pause } from './pause.ts';
import { ping } from './ping.ts';
import { raw } from './raw.ts';
import { script } from './script.ts';
import { waitForConnection } from './wait-for-connection.ts';

export const COMMAND_MODULES: Record<string, PlayModule> = {
  command,
  shell,
  raw,
  script,
  pause,
  ping,
  wait_for_connection: waitForConnection,
};
