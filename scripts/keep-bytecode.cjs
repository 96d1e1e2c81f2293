// Preloaded into a run of scc by bytecode.mjs. At its end, saves each pack's bytecode and lists the files it required.
const { writeFileSync } = require('node:fs');
const vm = require('node:vm');

const packs = new Map();

vm.Script = class extends vm.Script {
  constructor(code, options) {
    super(code, options);
    if (/\/pack-\d+\.js$/.test(options?.filename)) packs.set(options.filename, this);
  }
};

process.on('exit', () => {
  for (const [file, script] of packs) writeFileSync(file.replace(/js$/, 'bytecode'), script.createCachedData());
  writeFileSync(process.env.SCC_LOADED, JSON.stringify(Object.keys(require.cache)));
});
