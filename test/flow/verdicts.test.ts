import { expect, test } from 'vitest';
import { compiler, HOSTS, INPUTS } from './support.ts';

const SET = 'set: { x: v }';
const READ = 'print: "{x}"';
const RUN = 'local: "true"';

/** Steps, and after a `|` any more of the file. */
const CORRECT = {
  'when and else both set it': `{ when: a, ${SET}, else: [{ ${SET} }] }, { ${READ} }`,
  'the other branch exits': `{ when: a, ${SET}, else: [{ exit: 1 }] }, { ${READ} }`,
  'the same when': `{ when: n > 1, ${SET} }, { when: n > 1, ${READ} }`,
  'a stronger when': `{ when: a, ${SET} }, { when: b && a, ${READ} }`,
  'opposite whens': `{ when: n > 1, ${SET} }, { when: n <= 1, ${SET} }, { ${READ} }`,
  'a narrower range': `{ when: n > 1, ${SET} }, { when: n >= 5, ${READ} }, { when: 1 < n && n < 3, ${READ} }`,
  'ranges that cover all': `{ when: n < 5, ${SET} }, { when: n >= 2, ${SET} }, { ${READ} }`,
  'empty or not': `{ when: args.length > 0, ${SET} }, { when: args.length === 0, exit: 1 }, { ${READ} }`,
  'every choice': `{ when: mode === "x", ${SET} }, { when: mode === "y", ${SET} }, { ${READ} }`,
  'a name for the condition': `{ set: { big: "\${{ n > 1 }}" } }, { when: n > 1, ${SET} }, { when: big, ${READ} }`,
  'a flag': `{ set: { made: false } }, { when: a, set: { x: v, made: true } }, { when: made, ${READ} }`,
  'the same test of the environment': `{ when: env.CI === "1", ${SET} }, { when: env.CI === "1", ${READ} }`,
  fallbacks: `{ when: a, ${SET} }, { print: '{optional:x} \${{ x ?? "" }} \${{ x?.length ?? 0 }}' }`,
  tests: `{ when: a, ${SET} }, { when: x !== undefined && x.length > 0, ${READ} },
    { when: x === undefined || x === "", ${RUN}, else: [{ ${READ} }] }, { print: '\${{ x === undefined ? "" : x }}' }`,
  'set where it was missing': `{ when: a, ${SET} }, { when: x === undefined, ${SET} }, { ${READ} }`,
  'after an assert': `{ assert: extra !== undefined }, { print: "{extra}" }`,
  'after a conditional exit': `{ when: a, ${SET} }, { when: "!a", exit: 0 }, { ${READ} }`,
  'an optional input compared': `{ when: extra === "e", print: "{extra}" }`,
  'try and catch': `{ ${RUN}, capture: x, allow_failure: true, on-fail: [{ ${SET} }] }, { ${READ} }`,
  'a handler that exits': `{ ${RUN}, capture: x, allow_failure: true, on-fail: [{ exit: 1 }] }, { ${READ} }`,
  'a default before an allowed failure': `{ ${SET} }, { ${RUN}, capture: x, allow_failure: true }, { ${READ} }`,
  'the status of an allowed failure': `{ name: s, ${RUN}, capture: x, allow_failure: true },
    { when: steps.s.status === "ok", ${READ} }, { when: steps.s.status !== "failed", ${READ} },
    { when: steps.s.exit_code === 0, ${READ} }, { print: "\${{ steps.s.stderr }}" }`,
  'the status of a later step of a failed block': `{ allow_failure: true, steps: [{ ${SET} }, { name: s, ${RUN} }] },
    { when: steps.s.status !== "skipped", ${READ} }`,
  'after a step with handlers': `{ ${RUN}, capture: x, on-fail: [{ ${RUN} }], finally: [{ ${RUN} }] }, { ${READ} }`,
  'in a handler, what came before': `{ ${SET} }, { name: s, ${RUN}, on-fail: [{ print: "{x} \${{ error.message + steps.s.stderr }}" }] }`,
  'in finally, after a test': `{ name: s, ${RUN}, capture: x, finally: [{ when: steps.s.status === "ok", ${READ} }] }`,
  'error in finally, with a fallback': `{ ${RUN}, finally: [{ print: '\${{ error?.message ?? "" }}' }] }`,
  'set in finally': `{ ${RUN}, allow_failure: true, finally: [{ ${SET} }] }, { ${READ} }`,
  'error in a table sequence': `{ ${RUN}, on-fail: undo } | sequences: { undo: { private: true, steps: [{ print: "\${{ error.step }}" }] } }`,
  'needs, through another': `{ parallel: [{ needs: q, ${READ} }, { name: q, needs: p, ${RUN} }, { name: p, ${SET} }] }, { ${READ} }`,
  'branches that exclude each other': `{ parallel: [{ when: a, ${SET} }, { when: "!a", ${SET} }] }, { ${READ} }`,
  'branches on other hosts': `{ parallel: [{ hosts: web, ${SET} }, { hosts: db, ${SET} }] }, { hosts: all, ${READ} }`,
  'branches with variables of their own': `{ parallel: [{ variables: { x: 1 }, ${SET} }, { variables: { x: 1 }, ${SET} }] }`,
  'until sees the capture': `{ ${RUN}, capture: x, retry: { attempts: 2, until: 'x === "up" && result.exit_code < attempt' } }`,
  'a count of attempts': `{ retry: 3, set: { x: "\${{ (x ?? 0) + 1 }}" } }, { ${READ} }`,
  "a loop's until": `{ for_each: [1], name: s, ${RUN}, capture: x, until: x === steps.s.stdout }`,
  'a subset of the hosts': `{ hosts: web, ${SET} }, { hosts: w1, ${READ} }, { hosts: [all, "!db"], print: "{x} {slot}" }`,
  'host values inside another hosts step': `{ hosts: web, ${SET} }, { hosts: db, steps: [{ hosts: w1, ${READ} }] }`,
  'the same when, inside another hosts step': `{ hosts: web, when: a, ${SET} },
    { hosts: db, when: a, steps: [{ hosts: w1, ${READ} }] }`,
  'the same when, around another hosts step': `{ when: a, steps: [{ hosts: web, ${SET} }] },
    { when: a, steps: [{ hosts: db, steps: [{ hosts: w1, ${READ} }] }] }`,
  'host values inside a loop': `{ hosts: web, ${SET} }, { for_each: [1], steps: [{ hosts: web, ${READ} }] }`,
  'a test of the host': `{ hosts: all, steps: [{ when: host.tags.includes("web"), print: "{slot}" },
    { when: host.name === "db", print: "{data}" }, { when: role === "db", print: "{data}" }] }`,
  'a default for a host variable': `{ variables: { slot: z }, steps: [{ hosts: all, print: "{slot}" }] }`,
  'the same computed selector': `{ hosts: "{mode}", ${SET} }, { hosts: "{mode}", print: "{x} {slot}" }`,
  "a host's record": `{ hosts: web, name: s, ${RUN} }, { hosts: web, print: "\${{ steps.s.stdout }}" },
    { print: "\${{ steps.s.results.map(r => r.host + r.stdout).join() }}" }`,
  "a provider's hosts": `{ checkout: pool }, { hosts: pool, print: "{gpu}" }, { hosts: "node*", ${RUN} }
    | providers: { pool: { checkout: "true", checkin: "free \${{ host.name }}" } }`,
  'host variables in a table sequence': `{ hosts: web, sequence: s } | sequences: { s: { private: true, steps: [{ print: "{slot}" }] } }`,
  'an optional input passed on': `{ sequence: s, with: { v: "\${{ extra }}" } }
    | sequences: { s: { private: true, inputs: { w: { default: "{v}" }, v: { default: d } }, steps: [{ print: "{w}" }] } }`,
  'a shared handler with a fallback': `{ ${RUN}, on-fail: undo }, { ${SET} }, { ${RUN}, on-fail: undo }
    | sequences: { undo: [{ print: "{optional:x}" }] }`,
  'a built-in until it is declared': `{ local: "echo {hostname}", capture: hostname, retry: 2 }, { print: "{hostname} {os}" }`,
  'a test of a secret in sudo': `{ hosts: db, remote_sudo: [run, '\${{ token === "" ? "a" : "b" }}'] }`,
  'a variable that extends itself from outside': `{ ${RUN} } | env: { PATH: "{env:PATH}:/opt" }`,
};

const WRONG = {
  'the condition has changed': ['E510', `{ when: a, ${SET} }, { set: { a: true } }, { when: a, ${READ} }`],
  'a file may have changed': ['E510', `{ when: exists("f"), ${SET} }, { when: exists("f"), ${READ} }`],
  'the environment has changed': [
    'E510',
    `{ when: env.A === "1", ${SET} }, { environ: { set: { A: "1" } } }, { when: env.A === "1", ${READ} }`,
  ],
  'a weaker when': ['E510', `{ when: a, ${SET} }, { when: a || b, ${READ} }`],
  'a wider range': ['E510', `{ when: n > 1, ${SET} }, { when: n >= 1, ${READ} }`],
  'a gap between ranges': ['E510', `{ when: n < 2, ${SET} }, { when: n > 2, ${SET} }, { ${READ} }`],
  'a constant when': ['E510', `{ when: "true", ${SET} }, { ${READ} }`],
  'a comparison': ['E510', `{ when: a, ${SET} }, { when: x !== "v", ${RUN} }`],
  'a negation': ['E510', `{ when: a, set: { x: true } }, { when: "!x", ${RUN} }`],
  'skipped is not failed': ['E510', `{ name: s, when: a, ${SET} }, { when: steps.s.status !== "failed", ${READ} }`],
  'a later attempt changes the condition': [
    'E510',
    `{ when: a, ${SET} }, { retry: 2, steps: [{ when: a, ${READ} }, { set: { a: true } }] }`,
  ],
  'a sibling changes the condition': [
    'E510',
    `{ parallel: [{ steps: [{ when: a, ${SET} }, { when: a, ${READ} }] }, { set: { a: true } }] }`,
  ],
  "a sibling's assert": ['E511', `{ parallel: [{ assert: extra !== undefined }, { print: "{extra}" }] }`],
  'an assert that may fail': ['E511', `{ assert: extra !== undefined, allow_failure: true }, { print: "{extra}" }`],
  'an assert in a loop': ['E511', `{ for_each: args, assert: extra !== undefined }, { print: "{extra}" }`],
  'env also covers else': ['E511', `{ when: extra !== undefined, env: { A: "{extra}" }, ${RUN}, else: [{ ${RUN} }] }`],
  'an optional prompt': ['E511', `{ prompt: { variable: x, optional: true } }, { ${READ} }`],
  'finally, after a handler that may fail': [
    'E510',
    `{ ${RUN}, capture: x, on-fail: [{ ${RUN}, capture: x }], finally: [{ ${READ} }] }`,
  ],
  'the outputs of a failed step': [
    'E515',
    `{ name: s, ${RUN}, capture: x, allow_failure: true }, { print: "\${{ steps.s.outputs.x }}" }`,
  ],
  'inside another hosts step, a host that did not set it': [
    'E510',
    `{ hosts: w1, ${SET} }, { hosts: db, steps: [{ hosts: web, ${READ} }] }`,
  ],
  'inside another hosts step, what a host may have set': [
    'E510',
    `{ hosts: w1, when: a, ${SET} }, { hosts: db, steps: [{ hosts: w1, ${READ} }] }`,
  ],
  "inside another hosts step, the outer host's answer to the same when": [
    'E510',
    `{ hosts: all, ${RUN}, capture: up }, { hosts: web, when: up === "1", ${SET} },
    { hosts: db, when: up === "1", steps: [{ hosts: w1, ${READ} }] }`,
  ],
  'inside another hosts step, the same when on other hosts': [
    'E510',
    `{ hosts: w1, when: a, ${SET} }, { hosts: db, when: a, steps: [{ hosts: web, ${READ} }] }`,
  ],
  'what another host of the same step has yet to set': [
    'E510',
    `{ hosts: web, steps: [{ when: host.name === "w1", ${SET} }, { hosts: w1, ${READ} }] }`,
  ],
  'a variable of the outer host': ['E524', `{ hosts: db, steps: [{ hosts: w1, print: "{data}" }] }`],
  'a password by way of a template': [
    'E530',
    `{ hosts: db, remote_sudo: [run, "{mode}"] } | credentials: { password: "{mode}" }`,
  ],
  'a computed selector': ['E510', `{ hosts: web, ${SET} }, { hosts: "{mode}", ${READ} }`],
  'a selector from a variable': ['E520', `{ variables: { to: wbe }, steps: [{ hosts: "{to}", ${RUN} }] }`],
  'a secret by way of a loop and a sequence': [
    'E530',
    `{ for_each: ["t={token}"], sequence: s, with: { v: "{item}" } }
    | sequences: { s: { private: true, inputs: { v: {} }, steps: [{ hosts: db, remote_sudo: [run, "{v}"] }] } }`,
  ],
  'a secret by way of env': ['E530', `{ hosts: db, env: { A: "{token}" }, remote_sudo: [run, "{env:A}"] }`],
};

async function faultsOf(text) {
  const [steps, rest = ''] = text.split(/ \| (?=\w+:)/);
  const { diagnostics } = await compiler()(`${INPUTS}${HOSTS}steps: [${steps}]\n${rest}\n`.trimStart());
  return diagnostics.filter(({ code }) => code !== 'W540');
}

test.each(Object.entries(CORRECT))('accepts: %s', async (_, text) => {
  expect(await faultsOf(text)).toEqual([]);
});

test.each(Object.entries(WRONG))('refuses: %s', async (_, [code, text]) => {
  expect((await faultsOf(text)).map((fault) => fault.code)).toEqual([code]);
});
