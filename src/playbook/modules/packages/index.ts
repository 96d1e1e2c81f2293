import type { PlayModule } from '../definition.ts';

export const PACKAGE_MODULES: Record<string, PlayModule> = {};
