// Shipped as dist/lib/load.cjs. It loads the files beside it as Node would, but with V8's code cache, since compiling
// them takes longer than most commands do. The build writes the caches, and any other version of Node ignores them.
const { isAscii } = require('node:buffer');
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { wrap } = require('node:module');
const { join } = require('node:path');
const { Script } = require('node:vm');

const loaded = new Map();

/** Every package is bundled, so an optional one that happens to be installed nearby must not be found. */
function requireFromBundle(name) {
  return name.startsWith('./') ? exports.load(name) : require(name.startsWith('node:') ? name : `node:${name}`);
}

function sourceOf(filename) {
  // A large library that is seldom used is kept compressed.
  const bytes = existsSync(filename)
    ? readFileSync(filename)
    : require('node:zlib').brotliDecompressSync(readFileSync(`${filename}.br`));
  // The same text either way, but Latin-1 needs no decoding.
  return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
}

/** The exports of a file in this folder; for an ES module, a promise of them. */
exports.load = (name) => {
  if (name.endsWith('.mjs')) return import(`./${name}`);
  const filename = join(__dirname, name);
  if (!loaded.has(filename)) {
    const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
    const script = new Script(wrap(sourceOf(filename)), { filename, cachedData });
    const module = { exports: {} };
    script.runInThisContext()(module.exports, requireFromBundle, module, filename, __dirname);
    loaded.set(filename, { script, module });
  }
  return loaded.get(filename).module.exports;
};

/** For the build: keeps what V8 has compiled so far. */
exports.saveCaches = () => {
  for (const [filename, { script }] of loaded) writeFileSync(`${filename}.cache`, script.createCachedData());
};
