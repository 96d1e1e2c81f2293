import { describe, expect, test } from 'vitest';
import { lines, project } from '../support/project.ts';
import { diagnose } from './support.ts';

const ENGINE = ['--from', 'orchstep-0.14'];

/** What the first file prints in the manual's meaning and in the engine's. */
async function bothMeanings(files, args = []) {
  const scenario = project(files);
  const [manual, engine] = [
    await scenario.run('interpret', args),
    await scenario.run('interpret', [...ENGINE, ...args]),
  ];
  expect([manual.code, engine.code], manual.stderr + engine.stderr).toEqual([0, 0]);
  return { manual: lines(manual), engine: lines(engine), warnings: [manual.stderr, engine.stderr] };
}

describe('a missing value', () => {
  test('is printed as <no value>, which stays text', async () => {
    const { manual, engine } = await bothMeanings({
      'o.yml': `
        tasks:
          main:
            steps:
              - { do: 'echo "[{{ env.UNSET }}]"' }
              - { do: "echo [{{ env.UNSET }}] '{{ env.UNSET }}'" }
              - { do: 'echo "[$HELD]"', env: { HELD: "{{ env.UNSET }}" } }
              - { do: 'echo "[{{ env.UNSET | default "x" }}{{ if env.UNSET }}set{{ end }}]"' }
              - { do: echo ran, if: "{{ env.UNSET }}" }
      `,
    });
    expect(manual).toEqual(['[]', '[] ', '[]', '[x]']);
    expect(engine).toEqual(['[<no value>]', '[<no value>] <no value>', '[<no value>]', '[x]']);
  });

  test('a list that may be missing is still a list, and an undeclared variable is not asked for', async () => {
    const scenario = project({
      'o.yml': `
        environments: { east: { vars: { ports: [80, 81] } } }
        tasks:
          main:
            steps:
              - { do: 'echo "{{ vars.ports }} {{ vars.owner }}"' }
              - { loop: { items: "{{ vars.ports }}" }, do: 'echo {{ loop.item }}' }
      `,
    });
    const given = await scenario.run('interpret', [...ENGINE, '--env', 'east', '--var', 'owner=ann']);
    expect(lines(given), given.stderr).toEqual(['[80 81] ann', '80', '81']);
    expect(lines(await scenario.run('interpret', ENGINE))).toEqual(['<no value> <no value>']);
  });
});

test("a called task's outputs are hidden, unless an `if` chose it or they are its own", async () => {
  const { manual, engine, warnings } = await bothMeanings({
    'o.yml': `
      tasks:
        main:
          steps:
            - { name: plain, task: weigh }
            - { name: chosen, if: "false", task: own, else: { task: weigh } }
            - { name: declared, task: own }
            - { do: 'echo "{{ steps.plain.mass }}/{{ steps.chosen.mass }}/{{ steps.declared.total }}"' }
        weigh:
          steps: [{ name: scale, do: "true", outputs: { mass: seven } }]
        own:
          steps: [{ name: sum, do: "true", outputs: { part: nine } }]
          outputs: { total: "{{ steps.sum.part }}" }
    `,
  });
  expect([manual, engine]).toEqual([['seven/seven/nine'], ['<no value>/seven/nine']]);
  expect(warnings[0].match(/give --from orchstep-0.14/g)).toHaveLength(1);
  expect(warnings[1]).toContain('the step `plain` has no output `mass`, so this is `<no value>`');
});

test("a table in a nested module's config keeps its templates", async () => {
  const files = {
    'o.yml': `
      defaults: { side: left }
      modules: [{ name: outer, source: ./outer.yml, config: { place: { side: "{{ vars.side }}" } } }]
      tasks: { main: { steps: [{ name: go, module: outer, task: go }] } }
    `,
    'outer.yml': `
      modules: [{ name: inner, source: ./inner.yml, config: { door: { name: "to-{{ vars.place.side }}" }, flat: "{{ vars.place.side }}" } }]
      tasks: { go: { steps: [{ name: go, module: inner, task: say }] } }
    `,
    'inner.yml': `tasks: { say: { steps: [{ do: 'echo "{{ vars.door.name }} {{ vars.flat }}"' }] } }`,
  };
  const { manual, engine } = await bothMeanings(files);
  expect([manual, engine]).toEqual([['to-left left'], ['to-{{ vars.place.side }} left']]);
  expect(await diagnose(files)).toContain("does not fill in the templates of a table in a nested module's `config`");
});
