// Loads the parts of scc itself. Each is a function in a file of its own, and those that the usual commands need are
// also in a few packs, with their bytecode. A Node that cannot use that bytecode ignores it.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const packOf = require('./packs.json');
const packs = new Map();
const parts = new Map();

function openPack(name) {
  const filename = `${__dirname}/${name}.js`;
  const cachedData = readFileSync(`${__dirname}/${name}.bytecode`);
  packs.set(name, new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext());
  return packs.get(name);
}

function load(id) {
  if (!id.startsWith('./')) return require(id);
  if (!parts.has(id)) {
    const pack = packOf[id];
    const part = pack ? (packs.get(pack) ?? openPack(pack))[id] : require(id);
    parts.set(id, part(load, async (other) => load(other), __dirname, __dirname + id.slice(1)) ?? {});
  }
  return parts.get(id);
}

module.exports = load;
