import { execFileSync } from 'node:child_process';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { lines } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const VARIABLES = {
  'orchstep.yml': `
    desc: Bakery
    defaults:
      oven: deck
      loaves: 2
      shop: { town: Leeds, hours: { open: 7, close: 15 } }
      sign: "{{ vars.shop.town | upper }} bread"
    env: { SHIFT: early }
    env_groups:
      coast: { vars: { loaves: 5, shop: { hours: { open: 6 } } } }
    environments:
      whitby: { group: coast, vars: { oven: wood, shop: { town: Whitby } } }
    env_config: { env_dir: places }
    config:
      env_security: { sensitive_patterns: ["RECIPE_*"] }
    modules:
      - name: mill
        source: ./mill
        config: { stone: { speed: 3 }, owner: "{{ vars.shop.town }}" }
    tasks:
      main:
        vars: { oven: "{{ vars.oven }}-fan" }
        env: { RECIPE_KEY: "{{ env.RECIPE }}" }
        steps:
          - name: sign
            func: shell
            do: echo "{{ vars.sign }} {{ vars.shop.hours.open }}-{{ vars.shop.hours.close }} {{ vars.loaves }} {{ vars.oven }}"
          - name: own
            vars: { oven: pizza }
            func: shell
            do: echo '{{ vars.oven }} {{ env.SHIFT }} [{{ env.NOT_SET }}] {{ env.RECIPE_KEY }}'
          - { name: first, task: bake-rolls, with: { count: 12 }, env: { SHIFT: late } }
          - { name: second, task: bake-rolls }
          - { name: flour, module: mill, task: grind, with: { stone: { kind: granite } } }
          - name: remember
            func: env_var
            do: set
            args: { vars: { BATCH: "{{ steps.first.tray }}+{{ steps.second.shape.tray }}" } }
          - { name: report, func: shell, do: 'echo "$BATCH {{ steps.flour.sack }}"' }
  `,
  'tasks/bake/rolls.yml': `
    vars: { count: 6 }
    env: { SHIFT: night }
    steps:
      - name: shape
        func: shell
        do: echo "{{ vars.count }} rolls, {{ vars.oven }}, $SHIFT"
        outputs: { tray: '{{ result.output | regexFind "([0-9]+) rolls" }}' }
  `,
  'mill/orchstep.yml': `
    defaults: { stone: { kind: burr, speed: 1, gap: 2 }, owner: nobody }
    tasks:
      grind:
        steps: [{ name: inner, task: turn }]
      turn:
        steps:
          - name: turn
            func: shell
            do: echo "{{ vars.stone.kind }} {{ vars.stone.speed }} {{ vars.stone.gap }} {{ vars.loaves | default "unseen" }}"
            outputs: { sack: "for {{ vars.owner }}" }
  `,
  'places/hills.yml': 'loaves: 9',
  'places/hills-hawes.yml': 'shop: { town: Hawes }',
};

describe('variables, tasks and modules', () => {
  test.each(WAYS)('%s', async (way) => {
    const run = await runDialect(way, VARIABLES, [], { env: { RECIPE: 'rye-and-caraway' } });
    expect(lines(run), run.stderr).toEqual([
      'LEEDS bread 7-15 2 deck-fan',
      'pizza early [] ***',
      '12 rolls, deck, late',
      '6 rolls, deck, night',
      'granite 3 2 unseen',
      '12+6 for Leeds',
    ]);
    const hidden = "warning[W809]: OrchStep's engine does not give a caller the outputs of a task's steps";
    // A converted file is a native one.
    expect(run.stderr.match(/warning.*:.*/g) ?? []).toEqual(way === 'converted' ? [] : [hidden, hidden]);
  });

  test('--var beats every level, and --env lays a group and an environment over the defaults', async () => {
    const { scenario, again, ...given } = await runDialect('node', VARIABLES, [
      '--var',
      'oven=clay; pot',
      '--var',
      'loaves=3',
    ]);
    expect(lines(given).slice(0, 3)).toEqual([
      'LEEDS bread 7-15 3 clay; pot',
      'clay; pot early [] ',
      '12 rolls, clay; pot, late',
    ]);
    const first = async (name) => lines(await scenario.scc(['interpret', '--env', name]))[0];
    expect(await first('whitby')).toBe('WHITBY bread 6-15 5 wood-fan');
    expect(await first('hawes')).toBe('HAWES bread 7-15 9 deck-fan');
    expect(lines(await again(['bake-rolls']))).toEqual(['6 rolls, deck, night']);
  });
});

const FLOW = {
  'flow.yml': `
    defaults:
      size: 7
      off: "false"
      crates: [{ fruit: fig, ripe: true }, { fruit: plum, ripe: false }, { fruit: pear, ripe: true }]
    tasks:
      weigh:
        steps:
          - { name: scale, func: shell, do: 'echo {{ len vars.what }}', outputs: { grams: "{{ result.output }}00" } }
      peek:
        steps: [{ func: shell, do: "echo $(( {{ steps.json.n }} + 1 )) {{ steps.pick.tag }}" }]
      main:
        steps:
          - name: pick
            if: vars.size > 10
            then: [{ name: box, func: shell, do: echo large, outputs: { tag: L } }]
            elif:
              - if: '{{ gt vars.size 5 }}'
                then: [{ name: box, func: shell, do: echo medium, outputs: { tag: M } }]
            else: [{ name: box, func: shell, do: echo small, outputs: { tag: S } }]
            outputs: { tag: "{{ steps.box.tag }}" }
          - { name: never, if: "{{ vars.off }}", func: shell, do: echo never, outputs: { x: 1 } }
          - name: route
            switch:
              value: "{{ steps.pick.tag }}"
              cases:
                - { when: L, then: [{ func: shell, do: echo lorry }] }
                - { when: [S, M], then: [{ func: shell, do: 'echo "van {{ steps.never.status }}{{ steps.never.x }}"' }] }
              default: [{ func: shell, do: echo walk }]
          - name: ripe
            loop: { items: "{{ vars.crates }}", as: crate }
            if: "{{ loop.crate.ripe }}"
            task: weigh
            with: { what: "{{ loop.crate.fruit }}" }
            outputs: { line: "{{ loop.index1 }}/{{ loop.length }} {{ steps.scale.grams }}" }
          - name: listing
            func: shell
            do: |
              {{ range steps.ripe.outputs -}}
              echo "{{ .line }}"
              {{ end }}
          - name: pairs
            loop: [a, b]
            then:
              - if: '{{ eq loop.item "a" }}'
                then: [{ name: half, func: shell, do: "true", outputs: { v: first } }]
                else: [{ name: half, func: shell, do: "true", outputs: { v: second } }]
            outputs: { v: "{{ loop.item }}-{{ steps.half.v }}" }
          - { func: shell, do: "echo '{{ toJson steps.pairs.outputs }}'" }
          - name: poll
            loop: { count: 9, until: steps.poll.seen === "n2" }
            func: shell
            do: echo n{{ loop.item }}
            outputs: { seen: "{{ result.output }}" }
          - name: some
            loop: { range: [2, 6, 2], on_error: continue }
            func: shell
            do: test {{ loop.item }} != 4 && echo even {{ loop.item }}
          - name: flaky
            func: shell
            do: echo try >> tries; echo busy; exit $(wc -l < tries)
            retry: { max_attempts: 5, interval: 1ms, when: "result.exit_code < 2 && result.output.includes('busy')" }
            catch:
              - func: shell
                do: echo "{{ vars.error.step_name }} {{ vars.error.exit_code }} {{ vars.error.attempt }} {{ vars.error.output }}"
            finally:
              - { func: shell, do: 'echo "after {{ vars.error.exit_code | default "none" }}"' }
          - { name: slow, func: shell, do: sleep 9, timeout: 50ms, on_error: warn, outputs: { code: "{{ result.exit_code }}" } }
          - name: both
            parallel:
              - name: json
                func: shell
                do: printf '{"a":{"b":[4,5]}}' >&2
                outputs: { n: "{{ index (fromJson result.stderr).a.b 1 }}" }
              - { name: word, func: prompt, args: { message: Which?, type: select, options: [x, y], default: y } }
          - name: yaml
            func: shell
            do: |
              false
              echo 'kind: pome'
            outputs: { kind: "{{ result.data_object.kind }}" }
          - { name: prose, func: shell, do: "echo '[note] a: b: c'", outputs: { kind: '{{ result.data_object.kind | default "plain" }}' } }
          - name: sums
            func: transform
            do: |
              const ripe = vars.crates.filter(crate => crate.ripe).map(({ fruit }) => fruit.toUpperCase());
              let grade = "few";
              if (ripe.length > 1) { grade = "enough"; }
              let total = utils.sum([steps.json.n, -3]);
              for (const crate of vars.crates) { if (!crate.ripe) continue; total++; }
              for (let i = 0; i < 2; i++) total += i;
              ripe.forEach((name, at) => total += at);
              return { names: ripe.join("+"), grade, total };
            outputs: { names: "{{ result.names }}" }
          - name: check
            func: assert
            args:
              conditions:
                - { condition: 'exists("steps.sums.grade") && !exists("vars.crates.9") && matches("^FIG", steps.sums.names)', desc: helpers }
                - { condition: '{{ and (eq steps.slow.code 124) (eq steps.sums.total "6") }}', desc: numbers }
          - func: shell
            do: echo {{ steps.slow.status }} {{ steps.word.value }} {{ steps.yaml.kind }} {{ steps.prose.kind }} {{ steps.sums.names }} {{ steps.sums.grade }} {{ len steps.some.errors }}
          - { name: peek, task: peek }
          - { name: last, func: assert, args: { condition: vars.size === 8, desc: "size is {{ vars.size }}" } }
  `,
};

test.each(WAYS)('%s: conditions, loops and failures', async (way) => {
  const run = await runDialect(way, FLOW);
  expect(lines(run), run.stderr).toEqual([
    ...[
      'medium',
      'van skipped',
      '3',
      '4',
      '1/3 300',
      '3/3 400',
      '[{"v":"a-first"},{"v":"b-second"}]',
      'n1',
      'n2',
      'even 2',
      'even 6',
    ],
    ...[
      'busy',
      'busy',
      'flaky 2 2 busy',
      'after 2',
      'kind: pome',
      '[note] a: b: c',
      'warning y pome plain FIG+PEAR enough 1',
      '6 M',
    ],
  ]);
  expect([run.code, run.stderr]).toEqual([1, expect.stringContaining('size is 7')]);
});

test('loops, numbers and lists that only the run knows', async () => {
  const workflow = `
    defaults: { by: -2, together: false }
    tasks:
      main:
        steps:
          - { name: count, do: echo 2, outputs: { n: "{{ result.output }}" } }
          - { loop: "{{ steps.count.n }}", do: "echo turn {{ loop.item }}" }
          - { loop: { range: [3, 1, "{{ vars.by }}"], parallel: "{{ vars.together }}" }, do: "echo down {{ loop.item }}" }
          - { name: ratio, do: "echo 'whole: 1.0'", outputs: { v: "{{ result.data_object.whole }}" } }
          - name: order
            if: steps.ratio.v === 1
            func: transform
            do: const a = [2, 3, 1]; a.reverse(); const first = a[0]; const b = a.sort((x, y) => y - x); const all = [b[0], a[0], first]; all.reverse()
          - { do: 'echo {{ join "," steps.order.output }}' }
          - { func: assert, do: "true", args: { condition: vars.together } }
  `;
  const run = await runDialect('node', { 'w.yml': workflow });
  expect([run.code, lines(run)], run.stderr).toEqual([
    1,
    ['2', 'turn 1', 'turn 2', 'down 3', 'down 1', 'whole: 1.0', '1,3,3'],
  ]);
});

test('a computed wait may have several parts', async () => {
  const workflow =
    'defaults: { pause: 1m30s500ms }\ntasks: { main: { steps: [{ func: wait, do: "{{ vars.pause }}" }] } }';
  expect((await runDialect('node', { 'w.yml': workflow }, ['--dry-run'])).stderr).toContain('sleep 90.5');
});

test('http and git', async () => {
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    response.writeHead(request.url === '/gone' ? 404 : 200, { 'X-Shelf': 'top' });
    response.end(
      JSON.stringify({ said: [request.method, request.url, request.headers.authorization, body].join(' ') }),
    );
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => server.close());
  const files = {
    'web.yml': `
      tasks:
        main:
          steps:
            - name: post
              func: http
              args:
                url: "{{ vars.base }}/jars"
                method: POST
                query: { q: "{{ vars.what }}" }
                auth: { type: basic, username: ann, password: jam }
                body: { n: 2 }
              outputs: { said: "{{ result.data_object.said }}", shelf: '{{ index result.headers "X-Shelf" }}' }
            - { name: gone, func: http, do: "GET {{ vars.base }}/gone", outputs: { status: "{{ result.status_code }}" } }
            - { name: copy, func: git, args: { operation: clone, url: origin, dest: my copy } }
            - { name: where, func: git, do: rev-parse --is-inside-work-tree, args: { dir: my copy } }
            - { func: shell, do: "echo '{{ steps.post.said }} {{ steps.post.shelf }} {{ steps.gone.status }}'" }
    `,
  };
  const before = (scenario) => execFileSync('git', ['init', '-q', scenario.path('origin')]);
  const run = await runDialect(
    'node',
    files,
    ['--var', `base=http://127.0.0.1:${server.address().port}`, '--var', 'what=a&b'],
    { before },
  );
  expect(lines(run), run.stderr).toEqual(['true', 'POST /jars?q=a%26b Basic YW5uOmphbQ== {"n":2} top 404']);
  expect(await run.again(['main'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('base'),
  });
});

describe('messages', () => {
  const REFUSED = {
    'o.yml': `
      tasks:
        main:
          steps: [{ func: shell, do: echo fine }]
        report:
          steps:
            - { func: shell, do: echo first }
            - { func: transform, do: "while (true) {}" }
    `,
  };

  test('what cannot be translated stops only the entry points that reach it', async () => {
    expect(await diagnose(REFUSED)).toMatchInlineSnapshot(`
      "warning[W806]: OrchStep's JavaScript \`while (true) {}\` cannot be translated, so the entry points that reach it refuse to run
       --> o.yml:7:33
        |
      7 |       - { func: transform, do: "while (true) {}" }
        |                                 ^^^^^^^^^^^^^^^
        = help: keep to variables, \`if\`, \`for\`, \`return\` and methods such as map and filter, or run the code with node in a shell step

      1 warning
      "
    `);
    const { scenario, ...bundled } = await runDialect('node', REFUSED, ['report']);
    expect(bundled).toMatchObject({ code: 2, stdout: '' });
    expect((await scenario.run('interpret', ['report'])).stderr).toContain('error[E805]');
  });

  test('mistakes are reported in their words, at their lines', async () => {
    const files = {
      'o.yml': `
        modules:
          - { name: far, source: github.com/someone/module }
          - { name: near, source: near.yml, config: { size: huge } }
        environments:
          dev: { group: tst }
        env_groups: { test: {} }
        tasks:
          main:
            steps:
              - { name: a, func: shell, do: "echo {{ steps.b.x }} {{ uper 1 }}", retyr: 2 }
              - { task: mian }
              - { task: main }
              - { module: far, task: go }
              - { module: near, task: go, vars: { x: 1 } }
              - { func: shell, do: "{{ if true }}", on_error: shrug }
              - { name: idle }
              - { then: [], do: echo lost }
              - { func: shell, do: echo down, loop: { range: [3, 1] } }
      `,
      'near.yml': `
        config: { schema: { size: { enum: [small] }, colour: { required: true } } }
        tasks: { go: { steps: [] } }
      `,
    };
    expect(await diagnose(files)).toMatchSnapshot();
  });

  test('a native file with a typo stays native, and one that fits two formats asks', async () => {
    expect(await diagnose({ 's.yaml': 'tasks: { deploy: { steps: [{ local: date }] } }' })).toContain('error[E110]');
    expect(
      await diagnose({ 's.yaml': 'tasks: { a: { steps: [{ do: date }] } }\npipelines: []' }),
    ).toMatchInlineSnapshot(`
      "error[E801]: this file could be net-shell or orchstep
       --> s.yaml:1:1
        |
      1 | tasks: { a: { steps: [{ do: date }] } }
        | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        = help: say which, as in --from net-shell

      1 error
      "
    `);
  });
});
