import { stringify } from 'yaml';
import { randomFrom } from '../flow/generate.ts';

const HOSTS = {
  a: { transport: 'local', tags: ['web'] },
  b: { transport: 'local', tags: ['web'] },
  gone: { transport: ['false'] },
};
const HOST_COUNTS = { a: 1, b: 1, web: 2 };

/** What a step prints when it waits to be interrupted, followed by the number of steps that wait together. */
export const WAITING = 'WAITING';

/**
 * A small scenario of real commands, transfers and handlers, whose result does not depend on timing: hosts that work at
 * once have files of their own, and a step that waits for a signal has nothing beside it but its own other hosts.
 * It works in the home folder, and uploads `tree`.
 */
export function generateDeployment(seed) {
  const random = randomFrom(seed);
  const chance = (odds) => random() < odds;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const across = randomFrom(seed + 0x5eed);
  const tiesHosts = across() < 0.4;
  let serial = 0;
  let wantsSignal = chance(0.3);

  const ownerAt = ({ isOnHost }) => (isOnHost ? '${{ host.name }}' : 'here');

  function command(place) {
    const [owner, word] = [ownerAt(place), `w${serial++}`];
    const cause = place.seesError ? ' ${{ error.exit_code }} ${{ error.host }}' : '';
    const ending = pick([
      ...['true', `echo ${word}`, `printf ${word}`, `echo ${word} >&2`, 'test -e "$HOME/HOST.file"'],
      ...['exit 3', `test ${owner} != a`, `test $(grep -c ${word} "$HOME/HOST.log") -gt 1`],
    ]);
    const text = `echo ${word}${cause} >>"$HOME/HOST.log"; ${ending}`.replaceAll('HOST', owner);
    return { [place.isOnHost && chance(0.7) ? 'remote' : 'local']: text };
  }

  function fileStep(place) {
    const [file, tree, link] = ['file', 'tree', 'link'].map((kind) => `~/${ownerAt(place)}.${kind}`);
    const mode = pick(['0600', '0644']);
    return pick([
      { write: { destination: file, content: pick(['one\n', 'two']), mode } },
      { sftp_copy: { source: 'tree/one', destination: file, mode, embed: true } },
      { sftp_copy: { source: 'tree', destination: tree, embed: true } },
      { sftp_fetch: { source: pick([file, tree]), destination: `fetched/${ownerAt(place)}/` } },
      {
        file: pick([
          { path: link, state: 'link', target: pick(['x', 'y']) },
          { path: file, state: 'absent' },
        ]),
      },
    ]);
  }

  function body(place) {
    if (place.depth < 2 && chance(0.3)) {
      const steps = list({ ...place, depth: place.depth + 1 });
      // In a block of its own, since beside `hosts` or a loop `max_parallel` would be theirs.
      return { steps: chance(0.8) ? steps : [{ parallel: steps, max_parallel: 1 }] };
    }
    if (chance(0.04)) return { exit: pick([0, 5]) };
    return place.isOnHost && chance(0.4) ? fileStep(place) : command(place);
  }

  function fanOut() {
    const hosts = pick(['a', 'b', 'web', 'web', 'web', 'all']);
    const pace = pick([{}, {}, { batch: 1 }, { max_parallel: 1 }, { batch: 1, max_failures: 1 }]);
    return { hosts, ...pace };
  }

  function step(outer) {
    const spread = !outer.isOnHost && chance(0.55) ? fanOut() : {};
    const isSpread = spread.hosts !== undefined && spread.hosts !== 'a' && spread.hosts !== 'b';
    const atOnce = spread.batch || spread.max_parallel ? 1 : HOST_COUNTS[spread.hosts ?? 'a'];
    const place = {
      ...outer,
      isOnHost: outer.isOnHost || spread.hosts !== undefined,
      isOneAtATime: spread.hosts ? atOnce === 1 : outer.isOneAtATime,
      mayWait: outer.mayWait && !(isSpread && atOnce !== 1),
    };
    const waits = wantsSignal && outer.mayWait && atOnce !== undefined && chance(0.5);
    wantsSignal &&= !waits;
    const waiting = { [place.isOnHost ? 'remote' : 'local']: `echo ${WAITING} ${atOnce}; exec sleep 60` };
    const made = { ...spread, ...(waits ? waiting : body(place)) };
    const inner = { ...place, depth: place.depth + 1, mayWait: false };
    if (chance(0.1)) made.for_each = [1, 2];
    if (chance(0.15)) made.retry = { attempts: 2, ...(place.depth < 2 && chance(0.4) && { on_retry: list(inner) }) };
    if (chance(0.3)) made.allow_failure = true;
    if (place.depth < 2 && chance(0.35)) made['on-fail'] = list({ ...inner, seesError: true });
    if (place.depth < 2 && chance(0.15)) made.finally = list({ ...inner, seesError: false });
    if (place.isOnHost && !waits && chance(0.1)) made.when = 'host.name === "a"';
    if (place.depth < 2 && made.when && chance(0.5)) made.else = list(inner);
    return tiesHosts && place.isOnHost && !JSON.stringify(made).includes(WAITING)
      ? { ...made, ...acrossHosts(made, place) }
      : made;
  }

  /** Who is first at a step with `once` is certain only where hosts go one at a time. */
  function acrossHosts(made, place) {
    if (made.hosts && made.steps && !place.isOneAtATime && across() < 0.5) return { lockstep: true };
    return {
      ...(made.batch && across() < 0.3 && { batch: [1, '1%'] }),
      ...(place.isOneAtATime && across() < 0.25 && { once: true }),
      ...((made.remote || made.steps) && across() < 0.25 && { delegate: across() < 0.8 ? 'b' : 'gone' }),
    };
  }

  const list = (place) => Array.from({ length: chance(0.5) ? 1 : 2 }, () => step(place));

  const handler = { depth: 2, isOnHost: false, mayWait: false };
  const scenario = {
    hosts: HOSTS,
    steps: [0, 1].map(() => step({ depth: 0, isOnHost: false, mayWait: true })),
    ...(chance(0.3) && { 'on-fail': list({ ...handler, seesError: true }) }),
    ...(chance(0.3) && { finally: list(handler) }),
  };
  return {
    yaml: stringify(scenario, { lineWidth: 0, aliasDuplicateObjects: false }),
    signal: pick(['SIGINT', 'SIGINT', 'SIGTERM', 'SIGHUP']),
  };
}
