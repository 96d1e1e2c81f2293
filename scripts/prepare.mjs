// npm runs this to build a checkout: after `npm ci`, before `npm pack`, and for an install from a git URL.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '..');
const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: gitUrls } = process.env;

const run = (command) => execSync(command, { cwd: ROOT, stdio: 'inherit' });

// To install from a git URL, npm runs `npm install` in a temporary clone, and then packs the clone. Under `-g` that
// inner npm is global too. It installs no build tools, and puts a link to the clone where the package belongs, so the
// package would be unpacked into the clone and deleted with it.
const place = join(prefix ?? '', 'lib/node_modules', name ?? '');
const isLinkedByInnerNpm =
  gitUrls !== undefined &&
  existsSync(place) &&
  lstatSync(place).isSymbolicLink() &&
  realpathSync(place) === realpathSync(ROOT);

if (isLinkedByInnerNpm) {
  // The outer npm runs this script again, as it packs.
  unlinkSync(place);
  mkdirSync(place);
} else {
  if (!existsSync(join(ROOT, 'node_modules/esbuild')))
    run('npm ci --global=false --location=project --include=dev --ignore-scripts --no-audit');
  run('node scripts/build.mjs && tsc && node scripts/prune-types.mjs');
}
