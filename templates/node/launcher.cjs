// What the Node of an executable bundle starts. It is the same for every scenario: it checks the file, and then runs the
// Node bundle that follows Node in it. The file's last line says where that is.
const { createHash } = require('node:crypto');
const { fstatSync, openSync, readSync } = require('node:fs');
const { createRequire } = require('node:module');
const { dirname } = require('node:path');
const { compileFunction } = require('node:vm');

const LAST_LINE = /\nscc executable 1; Node: (\d+) bytes, the bundle: (\d+) bytes, sha256 of both (\w{64})\n$/;
const LONGEST_LAST_LINE = 200;

const file = process.execPath;

function refuse(problem, help = 'copy the bundle again, in binary mode, and check it against its .sha256 file') {
  console.error(`error: ${file} ${problem}; nothing was run\n  help: ${help}`);
  process.exit(2);
}

function openOwnFile() {
  try {
    return openSync(file, 'r');
  } catch (error) {
    refuse(`cannot be read to be checked (${error.code})`, 'whoever runs it must be allowed to read it');
  }
}

function checkedBundle() {
  const handle = openOwnFile();
  const { size } = fstatSync(handle);
  const buffer = Buffer.alloc(1024 * 1024);
  const read = (start, length, into = buffer) =>
    into.subarray(0, readSync(handle, into, 0, Math.min(length, into.length), start));
  const seal = LAST_LINE.exec(read(size - LONGEST_LAST_LINE, LONGEST_LAST_LINE).toString('latin1'));
  if (!seal) refuse('does not end as it did when it was built: it was cut off or edited');
  const [nodeLength, bundleLength] = [Number(seal[1]), Number(seal[2])];
  const start = nodeLength + bundleLength;
  const payloadRange = { start, size: size - start - seal[0].length };
  if (payloadRange.size < 0) refuse('has been changed since it was built');
  const hash = createHash('sha256');
  for (let at = 0; at < nodeLength; at += buffer.length) hash.update(read(at, nodeLength - at));
  const bytes = read(nodeLength, bundleLength, Buffer.alloc(bundleLength));
  if (hash.update(bytes).copy().digest('hex') !== seal[3]) refuse('has been changed since it was built');
  const digestOfFile = () => {
    const whole = hash.copy();
    for (let at = start; at < size; at += buffer.length) whole.update(read(at, size - at));
    return whole.digest('hex');
  };
  return { bytes, payloadRange, digestOfFile };
}

/** Runs code as Node runs a CommonJS file. This script's own `require` warns when a library tries for an add-on. */
function run(code, module) {
  const scope = { require: createRequire(file), module, exports: {}, __filename: file, __dirname: dirname(file) };
  compileFunction(code, Object.keys(scope), { filename: file })(...Object.values(scope));
}

// The system's ssh asks a run its questions through `node -e PROGRAM QUESTION`, and this is the only Node there is.
if (process.env.SCC_ASKPASS_SOCKET && process.argv[2] === '-e') {
  const [, , program] = process.argv.splice(1, 3);
  run(program, {});
} else {
  const inExecutable = checkedBundle();
  run(inExecutable.bytes.toString(), { inExecutable });
}
