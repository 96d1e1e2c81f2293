import type { PlayModule } from '../definition.ts';

export const STEERING_MODULES: Record<string, PlayModule> = {};
