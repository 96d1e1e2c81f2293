// The entry: checks this file, then starts the runtime, which follows this block as lines that begin with "//|".
const refuse = (problem) => {
  console.error(`error: ${__filename} ${problem}; nothing was run`);
  console.error('  help: copy the bundle again, in binary mode, and check it against its .sha256 file');
  process.exit(2);
};
if (Number.parseInt(process.versions.node, 10) < 18) {
  console.error(`error: this bundle needs Node 18 or newer, and this is Node ${process.versions.node}`);
  process.exit(2);
}
let bytes;
try {
  bytes = require('node:fs').readFileSync(__filename);
} catch (error) {
  refuse(`cannot be read to be checked (${error.code}): run a bundle as a file, not through a pipe`);
}
const opening = bytes.toString('latin1', 0, 200);
const seal = /^#!\/usr\/bin\/env node\n\{ \/\/ scc bundle 1; the lines below: (\d+) bytes, sha256 (\w+)\n/.exec(
  opening,
);
if (!seal) refuse(opening.includes('\r\n') ? 'has had its line ends converted to CRLF' : 'has been changed');
const body = bytes.subarray(seal[0].length);
if (body.length < Number(seal[1])) refuse(`is ${seal[1] - body.length} bytes too short: it was cut off or edited`);
const sha256 = require('node:crypto').createHash('sha256').update(body).digest('hex');
if (sha256 !== seal[2] || String(body.length) !== seal[1]) refuse('has been changed since it was built');

const section = (title) => {
  const start = body.indexOf(`\n//= ${title}\n`);
  if (start < 0) throw new Error(`this bundle was built without ${title}`);
  return body.subarray(start + title.length + 5, body.indexOf('\n//= ', start + 1));
};
const lines = (title) => section(title).toString().replaceAll('\n//|', '\n');
const parts = new Map();
const load = (id) => {
  if (typeof id === 'string') return require(id);
  if (!parts.has(id)) {
    const part = require('node:vm').compileFunction(lines(`part ${id}`), ['require', '$import', '__dirname']);
    parts.set(id, part(load, async (other) => load(other), __dirname) || {});
  }
  return parts.get(id);
};
process.exitCode = 1;
load(0).start({ program, file: __filename, section, manifest: lines('manifest') });
