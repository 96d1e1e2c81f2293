import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { LookQueue } from '../../src/runtime/ahead/queue.ts';
import { leaveToItsTurn } from '../../src/runtime/ahead/unsettled.ts';
import { lab, startProxy } from '../support/lab.ts';
import { scenario } from './support.ts';

const at = (name) => `{env:SCRATCH}/${name}`;
const folder = (name, mode) => ({ file: { path: at(name), state: 'directory', mode } });
const text = (name, content) => ({ write: { destination: at(name), content, remote: true } });
const line = (name, wanted) => ({ edit: { path: at(name), line: wanted, create: true } });
const LOCAL = 'server: { transport: local }';
const local = (steps, rest = '') => scenario(`${LOCAL}\n${rest}\nsteps: ${JSON.stringify(steps)}`);

const endings = ({ of }) => of('step_finished').map(({ status, changed }) => (changed ? 'changed' : status));

test.each([[[]], [['--check']]])('steps with nothing to change share their round trips %j', async (flags) => {
  const server = await lab();
  const proxy = await startProxy(server, { delayMs: 10 });
  const names = Array.from({ length: 15 }, (_, index) => `${index}`);
  const steps = [
    ...names.flatMap((name) => [folder(name), text(`${name}/a`, name), line(`${name}/b`, name)]),
    { for_each: names, ...text('{item}/c', '{item}') },
  ];
  const p = scenario(`parent: lab.yaml\nsteps: ${JSON.stringify(steps)}`, {
    'lab.yaml': server.parent({}, { port: proxy.port }),
  });
  const run = (more) => p.events('node', [...proxy.args, ...more], { env: server.env });
  expect((await run([])).end).toMatchObject({ errors: [], changed: 60 });
  proxy.turns = 0;
  const { code, end } = await run(flags);
  expect([code, end.changed ?? 0]).toEqual([0, 0]);
  // With logging in.
  expect(proxy.turns).toBeLessThan(30);
});

test('a step is looked at again once an earlier one has changed something', async () => {
  const p = local([folder('a'), folder('b'), folder('c', '0700'), folder('c', '0755'), text('d', '1'), text('d', '2')]);
  for (const name of ['a', 'b', 'c']) mkdirSync(join(p.scratch, name));
  chmodSync(join(p.scratch, 'c'), 0o755);
  writeFileSync(join(p.scratch, 'd'), '2');
  expect(endings(await p.events('node'))).toEqual(['ok', 'ok', 'changed', 'changed', 'changed', 'changed']);
  expect(statSync(join(p.scratch, 'c')).mode & 0o777).toBe(0o755);
});

test("so is one after a command, a `finally` or a failure's `on-fail`", async () => {
  const remove = [{ remote: 'rmdir {env:SCRATCH}/b' }];
  const failing = { file: { path: at('none/x'), mode: '0600' }, allow_failure: true, 'on-fail': remove };
  for (const between of [remove[0], { ...folder('a'), finally: remove }, failing]) {
    const p = local([folder('a'), folder('b'), folder('a'), between, folder('b'), folder('a')]);
    for (const name of ['a', 'b']) mkdirSync(join(p.scratch, name));
    expect(endings(await p.events('interpret')).slice(-2)).toEqual(['changed', 'ok']);
  }
});

test("a step that reads an earlier one's record, or makes a new value, gets its own look", async () => {
  const p = local([
    folder('a'),
    folder('a'),
    { name: 'second', ...folder('a') },
    text('b', '${{ steps.second.status }}'),
    folder('a'),
    text('c', '${{ uuid() }}'),
    folder('a'),
  ]);
  mkdirSync(join(p.scratch, 'a'));
  // What a step that has not run reads as.
  writeFileSync(join(p.scratch, 'b'), 'skipped');
  expect(endings(await p.events('interpret'))).toEqual(['ok', 'ok', 'ok', 'changed', 'ok', 'changed', 'ok']);
  expect(readFileSync(join(p.scratch, 'b'), 'utf8')).toBe('ok');
});

test('a step with nothing to change notifies nothing, but answers for what an earlier run left', async () => {
  const steps = [
    folder('a'),
    folder('a'),
    { ...folder('b'), notify: 'restart' },
    { remote: 'test -e {env:SCRATCH}/go' },
  ];
  const p = local(steps, 'tasks: { remote: { restart: { command: echo restarted } } }');
  expect([await p.outcome('node'), p.owed()]).toEqual([[1], ['restart']]);
  writeFileSync(join(p.scratch, 'go'), '');
  expect([await p.outcome('node'), p.owed()]).toEqual([[0, 'restarted'], []]);
  expect(await p.outcome('node')).toEqual([0]);
});

test('a check names the handler of a step that it cannot foresee, whatever the look has found', async () => {
  const unforeseeable = { ...text('b', '${{ readFile(env.SCRATCH + "/b") }}'), notify: 'restart' };
  const steps = [folder('new'), folder('a'), unforeseeable, folder('a')];
  const p = local(steps, 'tasks: { remote: { restart: { command: echo restarted } } }');
  mkdirSync(join(p.scratch, 'a'));
  writeFileSync(join(p.scratch, 'b'), 'x');
  expect(endings(await p.events('interpret', ['--check']))).toEqual(['changed', 'ok', 'planned', 'ok', 'planned']);
});

test.each(['gives up', 'is interrupted'])('no look begins after one that %s', async (what) => {
  const controller = new AbortController();
  const queue = new LookQueue({}, new Set(), controller.signal);
  const later = vi.fn();
  const first = async () => {
    await setImmediate();
    return what === 'gives up' ? leaveToItsTurn() : controller.abort();
  };
  const [, { status }] = await Promise.allSettled([queue.add(first), queue.add(later)]);
  expect([status, later.mock.calls]).toEqual(['rejected', []]);
});

test('Ctrl-C during the looks changes nothing, and --resume does the rest', async () => {
  const p = local([folder('a'), folder('a'), line('slow', 'x'), folder('b')]);
  mkdirSync(join(p.scratch, 'a'));
  writeFileSync(join(p.scratch, 'slow'), 'x\n');
  // `edit` reads its file with cat.
  const slow = '#!/bin/sh\ncase $* in */slow) : >"$SCRATCH/looking"; sleep 60 ;; esac\nexec /bin/cat "$@"\n';
  writeFileSync(join(p.away, 'cat'), slow, { mode: 0o755 });
  const { child, done } = await p.start('interpret', [], { env: { PATH: `${p.away}:${process.env.PATH}` } });
  await expect.poll(() => existsSync(join(p.scratch, 'looking')), { timeout: 60_000 }).toBe(true);
  child.kill('SIGINT');
  expect([(await done).code, existsSync(join(p.scratch, 'b'))]).toEqual([130, false]);
  expect(endings(await p.events('interpret', ['--resume']))).toEqual(['skipped', 'ok', 'ok', 'changed']);
});

test('a shell bundle, which looks at one step at a time, finds the same changes', async () => {
  const name = fc.constantFrom('a', 'b', 'c');
  // Most steps ask for what is there already, so that series form.
  const mostly = (usual, other) => fc.constantFrom(usual, usual, usual, usual, other);
  const step = fc.oneof(
    fc.tuple(name, mostly('0755', '0700')).map(([each, mode]) => folder(each, mode)),
    fc.tuple(name, mostly('x\n', 'y\n')).map(([each, content]) => text(`${each}/f`, content)),
    fc.tuple(name, mostly('x', 'z')).map(([each, wanted]) => line(`${each}/f`, wanted)),
  );
  const p = local(fc.sample(step, { seed: 21, numRuns: 60 }));
  const seen = async (target, flags) => {
    for (const each of ['a', 'b', 'c']) {
      rmSync(join(p.scratch, each), { recursive: true, force: true });
      mkdirSync(join(p.scratch, each));
      chmodSync(join(p.scratch, each), 0o755);
      writeFileSync(join(p.scratch, each, 'f'), 'x\n');
    }
    const { of } = await p.events(target, flags);
    return of('step_finished').map(({ status, changes }) => [status, changes ?? []]);
  };
  for (const flags of [[], ['--check']]) {
    const byNode = await seen('node', flags);
    expect(byNode).toEqual(await seen('sh', flags));
    expect(new Set(byNode.map(([, changes]) => changes.length > 0)).size).toBe(2);
  }
});
