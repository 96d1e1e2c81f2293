import { stringify } from 'yaml';

/** A small seeded generator (mulberry32). */
export function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

const FILE = {
  hosts: { w1: { tags: ['web'], variables: { slot: 'a' } }, w2: { tags: ['web'], variables: { slot: 'b' } }, db: {} },
  variables: {
    required: {
      a: { type: 'boolean' },
      b: { type: 'boolean' },
      mode: { choices: ['x', 'y'] },
      extra: { optional: true },
    },
  },
};

/**
 * A scenario whose steps fail when they find a FAIL_n missing from the environment. Each read is a step of its own
 * that prints `READ_n`; `text(dropped)` gives the scenario without those reads.
 */
export function generate(seed) {
  const random = randomFrom(seed);
  const chance = (odds) => random() < odds;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const recent = (items) => pick(items.slice(-3));
  const [variables, names, flags, reads, sequences] = [['extra'], [], [], [], {}];
  let serial = 0;
  /** Names that may be set again here without a race with another branch. */
  let own = { variables: [], flags: [] };

  function reused(kind, prefix) {
    if (own[kind].length === 0 || chance(0.5)) own[kind].push(`${prefix}${serial++}`);
    return recent(own[kind].slice(-2));
  }

  /** Steps named inside a boundary cannot be read after it. */
  function inBoundary(make, hidden = []) {
    const count = names.length;
    const made = make();
    names.splice(count, names.length, ...hidden);
    return made;
  }

  function condition(onHost) {
    const [variable, name, flag] = [recent(variables), recent(names), recent(flags)];
    const simple = pick([
      ...['a', '!a', 'b', 'mode === "x"', 'mode === "y"', `${variable} !== undefined`, `${variable} === undefined`],
      ...(name
        ? ['ok', 'failed', 'skipped'].map((status) => `steps.${name}.status ${pick(['===', '!=='])} "${status}"`)
        : []),
      ...(flag ? [`(${flag} ?? false)`, `!(${flag} ?? false)`] : []),
      ...(onHost ? ['host.name === "w1"', 'host.tags.includes("web")'] : []),
    ]);
    return chance(0.2) ? `(${simple} ${pick(['&&', '||'])} ${condition(onHost)})` : simple;
  }

  function read(onHost) {
    const name = recent(names);
    const record = name && chance(0.2) && `steps.${name}.exit_code`;
    const value = record || (onHost && chance(0.1) ? 'slot' : recent(variables));
    const print = `READ_${reads.length} \${{ ${value} }}`;
    reads.push(chance(0.4) ? { print, when: condition(onHost) } : { print });
    return reads.at(-1);
  }

  function write() {
    const name = reused('variables', 'v');
    variables.push(name);
    if (!chance(0.2)) return { set: { [name]: `{env:FAIL_${serial++}}` } };
    flags.push(reused('flags', 'f'));
    return { set: { [name]: `{env:FAIL_${serial++}}`, [flags.at(-1)]: chance(0.7) } };
  }

  function branches(depth, onHost) {
    const made = [];
    const outer = own;
    for (let count = 2 + Math.floor(random() * 2); count > 0; count--) {
      own = { variables: [], flags: [] };
      const needs = made.filter(() => chance(0.5)).map(({ name }) => name);
      made.push({ name: `p${serial++}`, steps: list(depth + 1, onHost), ...(needs.length > 0 && { needs }) });
    }
    own = outer;
    return { parallel: made.reverse(), ...(chance(0.5) && { max_parallel: 1 }) };
  }

  function call(depth, onHost) {
    const sequence = `q${serial++}`;
    const callers = names.splice(0);
    sequences[sequence] = { private: true, steps: inBoundary(() => list(depth + 1, onHost), callers) };
    return { sequence };
  }

  function body(depth, onHost) {
    if (depth < 2 && chance(0.35)) {
      return chance(0.6) ? { steps: list(depth + 1, onHost) } : pick([branches, branches, call])(depth, onHost);
    }
    if (chance(0.8)) return write();
    return chance(0.6) ? { assert: condition(onHost) } : { exit: 0, ...(depth === 0 && { when: condition(onHost) }) };
  }

  function step(depth, outerHost) {
    const hosts = !outerHost && chance(0.2) && pick(['web', 'all', 'w1', 'db']);
    const loops = chance(0.08);
    const name = chance(0.4) && (chance(0.1) && names.length > 0 ? recent(names) : `s${serial++}`);
    const make = () => once(depth, outerHost || hosts, name);
    const made = hosts || loops ? inBoundary(make, name ? [name] : []) : make();
    return { ...made, ...(hosts && { hosts }), ...(loops && { for_each: 'range(b ? 2 : 0)' }) };
  }

  function once(depth, onHost, name) {
    const made = { ...(chance(0.35) && { when: condition(onHost) }), ...body(depth, onHost), ...(name && { name }) };
    const handler = () => list(depth + 1, onHost);
    if (chance(0.1)) made.retry = { attempts: 2, ...(depth < 2 && chance(0.5) && { on_retry: handler() }) };
    if (chance(0.4)) made.allow_failure = true;
    if (name) names.push(name);
    if (depth < 2 && chance(0.25)) made['on-fail'] = handler();
    if (depth < 2 && chance(0.1)) made.finally = handler();
    if (depth < 2 && made.when && chance(0.5)) made.else = handler();
    return made;
  }

  function list(depth, onHost) {
    const length = depth === 0 ? 5 : 1 + Math.floor(random() * 2);
    return Array.from({ length }).flatMap(() => {
      const made = step(depth, onHost);
      const again = made.hosts ? [{ hosts: pick(['web', 'w1', 'all']), steps: [read(true), read(true)] }] : [];
      return [made, read(onHost), ...again];
    });
  }

  const scenario = { ...FILE, steps: list(0, false), sequences, ...(chance(0.3) && { finally: [read(false)] }) };
  return { reads, text: () => stringify(scenario, { lineWidth: 0, aliasDuplicateObjects: false }) };
}
