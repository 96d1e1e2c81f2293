import { readdirSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expandHome } from '../files/home.ts';
import { UsageError } from '../values/errors.ts';
import { DIALECTS } from './dialects/index.ts';

const EXTENSIONS = ['.toml', '.yaml', '.yml'];

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

const spellings = (name: string): string[] => [name, ...EXTENSIONS.map((extension) => name + extension)];

/** The file that a name stands for: here, with or without its extension, or for a bare name in SCC_PATH. */
export function lookUpScenario(name: string): string | undefined {
  const folders = name.includes('/') ? [] : (process.env.SCC_PATH ?? '').split(delimiter).filter(Boolean);
  // Without an extension, `deploy` is more likely a script beside `deploy.toml` than the scenario itself.
  const candidates = (path: string): string[] =>
    /\.\w+$/.test(name) ? spellings(path) : [...spellings(path).slice(1), path];
  return [name, ...folders.map((folder) => join(folder, name))].flatMap(candidates).find(isFile);
}

export function defaultScenario(): string | undefined {
  const variables = ['SCC_SCENARIO', ...DIALECTS.flatMap(({ fileVariable }) => fileVariable ?? [])];
  const [own, ...others] = variables.map((name) => process.env[name] || undefined);
  if (own) return lookUpScenario(own) ?? own;
  const defaults = DIALECTS.flatMap(({ defaultFiles = [] }) => defaultFiles);
  const atHome = defaults.filter((name) => name.startsWith('~/')).map(expandHome);
  return spellings('scenario').slice(1).find(isFile) ?? others.find(Boolean) ?? [...defaults, ...atHome].find(isFile);
}

/** A name that is found nowhere is given back, for the compiler to report. */
export function findScenario(name: string | undefined): string {
  const file = name === undefined ? defaultScenario() : (lookUpScenario(name) ?? name);
  if (file === undefined)
    throw new UsageError('no scenario was named, and there is no scenario.toml, .yaml or .yml here', helpToName());
  if (isBundle(file))
    throw new UsageError(`${file} is a bundle, not a scenario`, 'run it by itself, or look into it with scc inspect');
  return file;
}

function helpToName(): string {
  const here = readdirSync('.').filter((name) => /^[^.].*\.(?:toml|ya?ml)$/.test(name));
  if (here.length === 0) return 'name a file, set SCC_SCENARIO, or write a first scenario with scc init';
  return `name a file, such as ${here.sort().slice(0, 3).join(' or ')}, or set SCC_SCENARIO`;
}

const isBundle = (file: string): boolean =>
  /\.(?:cjs|sh)$/.test(file) && isFile(file) && /^#!.*\n.* scc bundle \d/.test(readFileSync(file, 'latin1'));
