import { ACCESS_MODULES } from './access/index.ts';
import { COMMAND_MODULES } from './commands/index.ts';
import type { PlayModule } from './definition.ts';
import { FILE_MODULES } from './files/index.ts';
import { PACKAGE_MODULES } from './packages/index.ts';
import { SETTING_MODULES } from './settings/index.ts';
import { STEERING_MODULES } from './steering/index.ts';
import { SYSTEM_MODULES } from './system/index.ts';
import { VARIABLE_MODULES } from './variables/index.ts';

export const MODULES: Record<string, PlayModule> = {
  ...STEERING_MODULES,
  ...COMMAND_MODULES,
  ...VARIABLE_MODULES,
  ...FILE_MODULES,
  ...PACKAGE_MODULES,
  ...SYSTEM_MODULES,
  ...SETTING_MODULES,
  ...ACCESS_MODULES,
};

/** By the name that a `PlayTask` has. */
export const moduleNamed = (name: string): PlayModule | undefined =>
  Object.hasOwn(MODULES, name) ? MODULES[name] : undefined;

/** A module's name without its collection, if that is where scc's module of that name belongs. */
export function shortModuleName(written: string): string {
  const [, collection = '', name = written] = /^(\w+\.\w+)\.(?:\w+\.)*(\w+)$/.exec(written) ?? [];
  const isOwn = /^ansible\.(?:builtin|legacy)$/.test(collection) || collection === moduleNamed(name)?.collection;
  return isOwn ? name : written;
}
