// Runs the usual commands of the built scc, and saves the code that V8 compiled for them. See load.cjs.
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { load, saveCaches } = require('../dist/lib/load.cjs');

const example = (file) => join(__dirname, '../examples', file);

const LOCAL = `steps:
  - { local: "echo a | cat", capture: said }
  - { local: "echo \${{ said.split(',').map((word) => word + 1).join() }}", when: said !== 'b' }`;

const COMMANDS = [
  ['build', example('release/scenario.toml')],
  ['build', example('fleet-config/scenario.yaml')],
  ['build', example('rolling/scenario.yaml'), '--target', 'sh'],
  ['interpret', 'local.yaml'],
];

async function warmUp() {
  writeFileSync('local.yaml', LOCAL);
  for (const argv of COMMANDS) {
    if ((await load('scc.cjs').runCommand(argv)) !== 0) throw new Error(`scc ${argv.join(' ')} failed`);
  }
  saveCaches();
}

const folder = mkdtempSync(join(tmpdir(), 'scc-warm-up-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.env.HOME = folder;
process.chdir(folder);
warmUp().then(() => process.exit());
