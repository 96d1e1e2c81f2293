import type { PlayModule } from '../definition.ts';

export const COMMAND_MODULES: Record<string, PlayModule> = {};
