import type { PlayModule } from '../definition.ts';

export const SYSTEM_MODULES: Record<string, PlayModule> = {};
