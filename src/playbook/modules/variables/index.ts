import type { PlayModule } from '../definition.ts';

export const VARIABLE_MODULES: Record<string, PlayModule> = {};
