// Shipped as dist/lib/inject.cjs: `node inject.cjs NODE BLOB FUSE` puts a prepared script into a copy of Node.
// It is a process of its own, because postject prints warnings, takes over uncaught errors and keeps 700 MB.
const { readFileSync } = require('node:fs');
const { inject } = require('./load.cjs').load('postject.cjs');

const [node, blob, sentinelFuse] = process.argv.slice(2);
inject(node, 'NODE_SEA_BLOB', readFileSync(blob), { sentinelFuse }).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
