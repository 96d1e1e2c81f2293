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

const sections = new Map();
for (let start = body.indexOf('\n//= '); start > 0; ) {
  const end = body.indexOf('\n//= ', start + 1);
  const titleEnd = body.indexOf('\n', start + 1);
  sections.set(body.toString('utf8', start + 5, titleEnd), body.subarray(titleEnd, end));
  start = end;
}
const manifest = sections.get('manifest').toString().replaceAll('\n//|', '\n');

// The runtime is minified JavaScript in numbered parts, compressed by Brotli and written as base64.
const sources = new Map();
const unpack = (id) => {
  const title = [...sections.keys()].find((each) => each.startsWith('runtime ') && `${each} `.includes(` ${id} `));
  if (!title) throw new Error(`this bundle was built without part ${id} of the runtime`);
  const packed = Buffer.from(sections.get(title).toString('latin1', '\n//|'.length), 'base64');
  const code = require('node:zlib').brotliDecompressSync(packed, { chunkSize: 1 << 19 });
  const ids = title.split(' ').slice(1);
  for (const source of code.toString().split('\n//= next part\n')) sources.set(Number(ids.shift()), source);
};
const parts = new Map();
const load = (id) => {
  if (typeof id === 'string') return require(id);
  if (!sources.has(id)) unpack(id);
  if (!parts.has(id)) {
    const part = require('node:vm').compileFunction(sources.get(id), ['require', '$import', '__dirname']);
    parts.set(id, part(load, async (other) => load(other), __dirname) || {});
  }
  return parts.get(id);
};
process.exitCode = 1;
load(0).start({ program, file: __filename, section: (title) => sections.get(title), manifest });
