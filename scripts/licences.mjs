import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './esbuild.mjs';

/** The folder of each package that gave code to an output, from its `inputs` in esbuild's metafile. */
export function packagesIn(inputs) {
  const files = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  return [...new Set(files.map((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? '.'))];
}

/** Packages that are published without their licence file, and one that has the same owner and the same licence. */
const SAME_LICENCE_AS = { 'yoga-layout': 'node_modules/react' };

export function licenceOf(folder) {
  const { name, version, license, licenses } = JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));
  const holder = join(ROOT, SAME_LICENCE_AS[name] ?? folder);
  const file = readdirSync(holder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled`);
  return { name, version, licence: license ?? licenses[0].type, text: readFileSync(join(holder, file), 'utf8').trim() };
}
