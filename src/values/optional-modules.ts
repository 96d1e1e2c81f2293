interface OptionalModules {
  yaml: typeof import('./yaml.ts');
  toml: typeof import('./toml.ts');
  dates: typeof import('./dates.ts');
  crypto: typeof import('node:crypto');
}

/** Large or slow to load, so `loadFormats` loads each only for a program that needs it. */
export const loadedModules: Partial<OptionalModules> = {};

export function loaded<Name extends keyof OptionalModules>(name: Name): OptionalModules[Name] {
  const module: Partial<OptionalModules>[Name] = loadedModules[name];
  if (!module) throw new Error(`${name} is used before loadFormats()`);
  return module as OptionalModules[Name];
}
