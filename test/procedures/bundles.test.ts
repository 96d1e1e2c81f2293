import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { examine } from '../../src/bundle/inspect/examine.ts';
import { renderChanges } from '../../src/bundle/inspect/report.ts';
import { build } from '../bundle/support.ts';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const work = (action) => times(50, (index) => ({ name: `work-${index}`, [action]: `echo step ${index} of {part}` }));

const handingOn = times(50, (index) =>
  index % 2
    ? { local: `echo {value_${index - 1}} {before} {env:HOME}` }
    : { local: 'echo x', capture: `value_${index}` },
);

const table = (steps) => ({ inputs: { part: {} }, steps });

/** Each gives a scenario in which 50 steps are used this many times. */
const SCENARIOS = {
  'a list': (uses) => ({
    sequences: { job: work('local') },
    steps: times(uses, (use) => ({ sequence: 'job', variables: { part: `p${use}` } })),
  }),
  'a table with other values each time': (uses) => ({
    sequences: { job: table(work('local')) },
    steps: times(uses, (use) => ({ name: `use-${use}`, sequence: 'job', with: { part: `p${use}` } })),
  }),
  'other hosts each time': (uses) => ({
    hosts: Object.fromEntries(times(40, (host) => [`web${host}`, { host: `${host}.example.com` }])),
    sequences: { job: { ...table(work('remote')), private: true } },
    steps: times(uses, (use) => ({ hosts: `web${use}`, sequence: 'job', with: { part: 'p' } })),
  }),
  'sequences inside sequences': (uses) => ({
    sequences: { job: work('local'), outer: table(times(5, () => ({ steps: ['job'] }))) },
    steps: times(uses, (use) => ({ sequence: 'outer', with: { part: `p${use}` } })),
  }),
  'steps that capture values, and read those of the step before the call': (uses) => ({
    sequences: { job: handingOn },
    steps: times(uses, () => [{ local: 'date', capture: 'before' }, 'job']).flat(),
  }),
  'a value that any earlier use may have set': (uses) => ({
    variables: { required: { part: {}, flag: { type: 'boolean' } } },
    sequences: { job: [{ when: 'flag', set: { state: 'changed' } }, ...work('local'), { print: '{state}' }] },
    steps: [{ set: { state: 'same' } }, ...times(uses, () => 'job')],
  }),
};

const built = (scenario, target) => build({ 's.yaml': JSON.stringify(scenario, null, 1) }, { target, output: 'out/' });

/** A large script reserves the runtime's names, once, however many uses it has. */
const sizeOf = ({ text }) => text.replace(/# dash finds the names[\s\S]*?\n\n/, '').length;

describe.each(['node', 'sh'])('a bundle for %s', (target) => {
  test.each(Object.entries(SCENARIOS))(
    'grows by a call and not by 50 steps with each use: %s',
    async (_, scenarioWith) => {
      const [few, many] = [await built(scenarioWith(4), target), await built(scenarioWith(40), target)];
      expect(many.said).not.toContain('error');
      const stepsAround = scenarioWith(1).steps.length > 1 ? 2 : 1;
      // A script also has two lines for the preflight of each step with `hosts`.
      const forShell = scenarioWith(1).hosts ? 1200 : 1024;
      expect((sizeOf(many) - sizeOf(few)) / 36).toBeLessThan((target === 'node' ? 512 : forShell) * stepsAround);
      expect(many.manifest.actions).toBeGreaterThanOrEqual(40 * 50);
      expect(await examine(many.file)).toMatchObject({ problems: [], isRebuilt: true });
    },
    120_000,
  );

  const TWICE = {
    sequences: { inner: [{ local: 'echo inner' }], outer: [{ local: 'echo outer' }, 'inner'] },
    steps: ['outer', 'outer'],
  };

  test('runs every use, and inspect shows each', async () => {
    const p = await built(TWICE, target);
    expect((await p.spawn([p.file, '-q']).done).stdout).toBe('outer\ninner\nouter\ninner\n');
    const inspection = await examine(p.file);
    const ids = inspection.plan.flatMap((line) => /^ *([\d.]+) \w/.exec(line)?.[1] ?? []);
    expect(ids).toEqual(['1', '1.1', '1.2', '1.2.1', '2', '2.1', '2.2', '2.2.1']);
    expect(inspection.manifest.actions).toBe(4);

    const changed = await built(JSON.parse(JSON.stringify(TWICE).replace('echo inner', 'echo other')), target);
    const changes = renderChanges(inspection, await examine(changed.file));
    expect(changes.match(/^[-+] .*/gm).map((line) => line.replace(/ +/g, ' '))).toEqual(
      times(2, () => ['- command: echo inner', '+ command: echo other']).flat(),
    );
  });

  const call = (name, id) => ({ id: `${id}`, label: 'x', body: { action: 'procedure', procedure: name } });
  const procedure = (name, steps) => ({ name, body: { action: 'steps', steps } });
  const doubling = times(40, (level) =>
    procedure(level ? `p${level}` : '2-outer', level < 39 ? [call(`p${level + 1}`, 1), call(`p${level + 1}`, 2)] : []),
  );

  test.each([
    [
      'its procedure 2-outer calls itself',
      [procedure('2-outer', [call('p', 1)]), procedure('p', [call('2-outer', 1)])],
    ],
    ['its procedures expand to more than 100000 steps', doubling],
    ['its program calls the procedure 2-outer, which it does not hold', []],
  ])('is refused by inspect when %s', async (message, procedures) => {
    const p = await built(TWICE, target);
    const edited = p.text.replace(
      / {2}procedures: \[\n.*?\n(#\|)? {2}\]\n/s,
      `  procedures: ${JSON.stringify(procedures)}\n`,
    );
    expect(edited).not.toBe(p.text);
    writeFileSync(p.file, edited);
    await expect(examine(p.file)).rejects.toThrow(`has been changed: ${message}`);
  });
});
