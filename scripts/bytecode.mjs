import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from './split.mjs';

const PARTS = join(ROOT, 'dist/parts');
const example = (file) => join(ROOT, 'examples', file);

/** The parts that these load are packed, and the functions that they call are those whose bytecode is kept. */
const WARM_UPS = [
  ['build', example('release/scenario.toml')],
  ['build', example('fleet-config/scenario.yaml')],
  ['build', example('rolling/scenario.yaml'), '--target', 'sh'],
  ['interpret', 'local.yaml'],
];
const LOCAL = 'steps: [{ local: "echo a | cat", capture: a }, { local: "echo {a}" }, { set: { b: "{a}" } }]';

/** Finding, parsing and compiling a hundred files would otherwise be half the time of every command. */
export async function addBytecode(functions) {
  const folder = mkdtempSync(join(tmpdir(), 'scc-warm-up-'));
  try {
    writeFileSync(join(folder, 'local.yaml'), LOCAL);
    const loaded = await Promise.all(WARM_UPS.map((_, index) => warmUp(index, folder)));
    writePacks(functions, loaded);
    // Each adds to the bytecode that the one before it left.
    for (const index of WARM_UPS.keys()) await warmUp(index, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Gives the ids of the parts that it took from their own files. */
async function warmUp(index, cwd) {
  const report = join(cwd, `loaded-${index}`);
  const env = { PATH: process.env.PATH, HOME: cwd, XDG_CACHE_HOME: mkdtempSync(`${cwd}/`), SCC_LOADED: report };
  const args = ['-r', join(import.meta.dirname, 'keep-bytecode.cjs'), join(ROOT, 'dist/scc.cjs'), ...WARM_UPS[index]];
  await promisify(execFile)(process.execPath, args, { cwd, env });
  return JSON.parse(readFileSync(report, 'utf8')).map((file) => `./${basename(file)}`);
}

/** Parts that the same commands load share a pack. */
function writePacks(functions, loaded) {
  const packOf = {};
  for (const id of functions.keys()) {
    const users = loaded.flatMap((ids, index) => (ids.includes(id) ? [index] : []));
    if (users.length > 0) packOf[id] = `pack-${users.join('')}`;
  }
  for (const pack of new Set(Object.values(packOf))) {
    const members = [...functions].filter(([id]) => packOf[id] === pack);
    writeFileSync(join(PARTS, `${pack}.js`), `({${members.map(([id, code]) => `"${id}":(${code})`).join(',\n')}})`);
    writeFileSync(join(PARTS, `${pack}.bytecode`), '');
  }
  writeFileSync(join(PARTS, 'packs.json'), JSON.stringify(packOf));
}
