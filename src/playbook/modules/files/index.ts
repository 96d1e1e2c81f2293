import type { PlayModule } from '../definition.ts';

export const FILE_MODULES: Record<string, PlayModule> = {};
