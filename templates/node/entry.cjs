// The entry: checks this file before any other code in it runs, and then starts the runtime, which follows.
const refuse = (problem) => {
  console.error(`error: ${__filename} ${problem}; nothing was run`);
  console.error('  help: copy the bundle again, in binary mode, and check it against its .sha256 file');
  process.exit(2);
};
if (Number.parseInt(process.versions.node, 10) < 18) {
  console.error(`error: this bundle needs Node 18 or newer, and this is Node ${process.versions.node}`);
  process.exit(2);
}
const digest = (data) => require('node:crypto').createHash('sha256').update(data).digest('hex');
// The launcher of an executable has read the bundle out of that file.
let { bytes, payloadRange, digestOfFile } = module.inExecutable || {};
try {
  bytes ||= require('node:fs').readFileSync(__filename);
} catch (error) {
  refuse(`cannot be read to be checked (${error.code}): run a bundle as a file, not through a pipe`);
}
digestOfFile ||= () => digest(bytes);
const opening = bytes.toString('latin1', 0, 200);
const seal = /^#!\/usr\/bin\/env node\n\{ \/\/ scc bundle 1; the lines below: (\d+) bytes, sha256 (\w+)\n/.exec(
  opening,
);
if (!seal) refuse(opening.includes('\r\n') ? 'has had its line ends converted to CRLF' : 'has been changed');
const body = bytes.subarray(seal[0].length);
if (body.length < Number(seal[1])) refuse(`is ${seal[1] - body.length} bytes too short: it was cut off or edited`);
if (digest(body) !== seal[2] || String(body.length) !== seal[1]) refuse('has been changed since it was built');

// The data after the code is in sections: a line "//= TITLE", then lines that begin with "//|".
const section = (title) => {
  const heading = `\n//= ${title}`;
  const from = body.indexOf(`${heading}\n`) + heading.length;
  return body.subarray(from, body.indexOf('\n//= ', from));
};
const manifest = section('manifest').toString().replaceAll('\n//|', '\n');

const start = (parts) => {
  const loaded = {};
  // "./PART/CHUNK" is in this file, and any other name must be Node's own: nothing is ever loaded from the disk.
  const load = (name) => {
    if (!name.startsWith('./')) return require(name.startsWith('node:') ? name : `node:${name}`);
    const [, part, chunk] = name.split('/');
    if (!parts[part]) throw new Error(`this bundle was built without ${name}`);
    if (!loaded[part]) {
      loaded[part] = {};
      parts[part](load, loaded[part]);
    }
    return loaded[part].exports[chunk];
  };
  process.exitCode = 1;
  load('./0/c0').start({ program, file: __filename, digestOfFile, payloadRange, section, manifest });
};
