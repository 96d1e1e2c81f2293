// From a task's options to the arguments of a package manager.
import type { ModuleOptions } from '../definition.ts';

/** The argument of each option that is true. */
export const switchesFor = (options: ModuleOptions, byOption: Record<string, string>): string[] =>
  Object.entries(byOption).flatMap(([name, argument]) => (options.flag(name) ? [argument] : []));

/** Such as `--exclude=a`, for each item of each option that is given. */
export const argumentsFor = (options: ModuleOptions, byOption: Record<string, string>): string[] =>
  Object.entries(byOption).flatMap(([name, flag]) => itemsOf(options, name).map((item) => `${flag}=${item}`));

/** An item of a list may itself hold several, between commas. */
export const itemsOf = (options: ModuleOptions, name: string): string[] =>
  (options.texts(name) ?? []).flatMap((item) => item.split(',').map((part) => part.trim())).filter(Boolean);

/** `installed` and `removed` are older words. */
export const stateNamed = (state: string): string => ({ installed: 'present', removed: 'absent' })[state] ?? state;
