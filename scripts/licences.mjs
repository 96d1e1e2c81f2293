import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './split.mjs';

/** The folder of each package that gave the chunk some code. */
export function packagesIn(chunk) {
  const files = Object.keys(chunk.inputs).filter((file) => chunk.inputs[file].bytesInOutput > 0);
  return [...new Set(files.map((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? '.'))];
}

export function licenceOf(folder) {
  const read = (name) => readFileSync(join(ROOT, folder, name), 'utf8');
  const { name, version, license, licenses } = JSON.parse(read('package.json'));
  const file = readdirSync(join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled`);
  return { name, version, licence: license ?? licenses[0].type, text: read(file).trim() };
}
