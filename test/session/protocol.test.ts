import { spawnSync } from 'node:child_process';
import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MARK_START, splitMarks } from '../../src/runtime/hosts/shell/marks.ts';
import { Shell } from '../../src/runtime/hosts/shell/shell.ts';
import { Wire } from '../../src/runtime/hosts/shell/wire.ts';
import { textOf } from '../../src/values/bytes.ts';
import { isPlain } from '../../src/values/shell-command.ts';
import { run, session, withoutBash } from './support.ts';

const TOKEN = 'abc123abc123';
const bytes = fc.uint8Array({ maxLength: 30 }).map((array) => Buffer.from(array).toString('latin1'));
const nearMark = fc.nat(TOKEN.length - 1).map((length) => MARK_START + TOKEN.slice(0, length));
const cuts = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });

function feedInPieces(feed, text, sizes) {
  const all = Buffer.from(text, 'latin1');
  for (let at = 0, turn = 0; at < all.length; turn++) {
    const size = sizes[turn % sizes.length];
    feed(all.subarray(at, at + size));
    at += size;
  }
}

test('data and messages come apart exactly, however the stream is cut', () => {
  const data = fc
    .array(
      fc.oneof(
        bytes,
        nearMark.map((near) => `${near}!`),
        fc.constant(MARK_START),
      ),
    )
    .map((parts) => parts.join(''));
  const property = fc.property(fc.array(fc.tuple(data, fc.stringMatching(/^[ -~]*$/))), cuts, (parts, sizes) => {
    const seen = [];
    let since = '';
    const feed = splitMarks(TOKEN, {
      data: (chunk) => (since += chunk.toString('latin1')),
      message(text) {
        seen.push([since, text]);
        since = '';
      },
    });
    feedInPieces(feed, parts.map(([before, text]) => `${before}${MARK_START}${TOKEN}${text}\n`).join(''), sizes);
    expect(seen).toEqual(parts);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('whatever a host sends, a job ends with a real exit code or is lost', async () => {
  const word = fc.constantFrom('end', 'end 0', 'end 3 left', 'end x', 'end -1', 'enough', 'fault', 'ready 1', '');
  const event = fc.tuple(fc.constantFrom('stdout', 'stderr'), fc.boolean(), fc.oneof(word, bytes));
  const property = fc.asyncProperty(fc.array(event), fc.boolean(), cuts, async (events, tty, sizes) => {
    const streams = { stdin: new PassThrough(), stdout: new PassThrough(), stderr: new PassThrough() };
    const ended = new Promise((resolve) => streams.stdout.on('end', () => resolve({})));
    const wire = new Wire({ ...streams, tty, ended, destroy() {} });
    const shell = new Shell(wire, { identity: '', path: '' });
    const running = shell.run({ program: { code: '' }, onOutput() {} });
    for (const [stream, isMarked, text] of events) {
      feedInPieces(
        (chunk) => streams[stream].write(chunk),
        isMarked ? `${MARK_START}${wire.token}${text}\n` : text,
        sizes,
      );
    }
    streams.stdout.end();
    streams.stderr.end();
    const outcome = await running;
    if (outcome.is === 'ended') expect([0, 3]).toContain(outcome.exitCode);
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});

test.each(['bash', 'dash', 'busybox'])('any bytes reach %s as a value, in the env and on stdin', async (kind) => {
  const { local } = session({ env: kind === 'bash' ? {} : { PATH: withoutBash(kind) } }).machines;
  const byte = fc.oneof(fc.integer({ min: 1, max: 255 }), fc.constantFrom(1, 10, 37, 39, 45, 92, 127, 0xc3, 0xe2));
  const some = fc.array(byte, { maxLength: 40, size: 'max' });
  // Long text travels in another way.
  const property = fc.asyncProperty(some, fc.constantFrom(0, 0, 3000), async (array, padding) => {
    const value = Buffer.concat([Buffer.alloc(padding, 'x'), Buffer.from(array)]);
    const stdin = Buffer.from([...array, 0, 49]);
    const fields = { values: { v: textOf(value) }, env: { E: textOf(value) }, stdin };
    expect((await run(local, 'printf %s "$v$E"; cat', fields)).bytes).toEqual(Buffer.concat([value, value, stdin]));
  });
  await fc.assert(property, { seed: 3, numRuns: 150 });
});

test('code that is sent without `eval` cannot break out of its subshell', () => {
  const piece = fc.constantFrom(
    ...'a if do in x=1 $v ${v} ${ } { ( ) # ; & < ` $( \\ ! * $'.split(' '),
    ' ',
    ' ',
    "'",
    '"',
    '\n',
  );
  const codes = fc
    .sample(fc.array(piece, { maxLength: 8 }), { seed: 4, numRuns: 20_000 })
    .flatMap((pieces) => [pieces.join(''), `a ${pieces.join('')}`]);
  const plain = [...new Set(codes.filter(isPlain))];
  expect(plain.length).toBeGreaterThan(200);
  const input = plain.map((code) => `if false; then (${code}); fi; echo parsed\n`).join('');
  for (const shell of ['bash', 'dash']) {
    expect(spawnSync(shell, { input, encoding: 'utf8' }).stdout === 'parsed\n'.repeat(plain.length)).toBe(true);
  }
});
