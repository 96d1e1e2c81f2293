import { execFileSync } from 'node:child_process';
import { existsSync, readFile } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { lines, project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

const SCRIPTS = {
  'orchstep.yml': `
    defaults: { vars: { count: 1, other: 10, shelf: low } }
    tasks:
      main:
        steps:
          - name: both
            do: echo '{"jars":3}'; echo careful >&2
            outputs: { all: '{{ result.output | replace "\\n" "+" }}', jars: "{{ result.data.jars }}" }
          - { do: "echo '{{ steps.both.all }} {{ steps.both.jars }}'" }
          - name: each
            loop: { items: [fig, yam], var: food }
            map_in: spec.label = utils.upper(vars.food); if (loop.first) spec.shelf = "top";
            do: echo {{ loop.iteration }}:{{ vars.label }}:{{ vars.shelf }}
            map_out: |
              spec.size = 0;
              for (const part of result.output.split(":")) spec.size += part.length;
              spec.label = vars.label + "!";
            outputs: { size: "{{ vars.size }}", label: "{{ vars.label }}" }
          - { do: "echo '{{ toJson steps.each.outputs }} {{ vars.shelf }}'" }
          - func: assert
            args:
              conditions:
                - all(steps.each.outputs, "size", 7) && !any(steps.each.outputs, "label", "fig")
                - count(steps.each.outputs, "label", "YAM!") === 1 && sum(steps.each.outputs, "size") === 14
                - last(steps.each.outputs).label === at(pluck(steps.each.outputs, "label"), 1)
          - name: swap
            func: transform
            do: const old = vars.count; vars.count = vars.other; vars.other = old + 1;
          - name: bump
            func: transform
            do: |
              const parts = "4.9".split(".").map(Number);
              if (vars.count > 5) { parts[0]++; parts[1] = 0; }
              const parsed = utils.parseJSON("[1]");
              parsed[1] = 2;
              return { next: parts.join("."), json: utils.stringifyJSON(parsed) };
          - { do: "echo '{{ vars.count }} {{ task.vars.other }} {{ steps.bump.next }} {{ steps.bump.json }}'" }
          - if: "{{ vars.shelf == 'low' && len vars.shelf > 2 }}"
            do: echo {{ steps.both.none || vars.shelf }} {{ vars.count != 10 | ternary "odd" "even" }}
          - { func: wait, args: { condition: "{{ eq steps.both.jars 3 }}", message: waiting } }
          - name: page
            func: render
            args: { template: page.tmpl, data: { title: "{{ vars.shelf }}" }, output_file: out/page.txt }
          - { name: line, func: render, do: "{{ len steps.page.output }} characters" }
  `,
  'page.tmpl': '# {{ .data.title }} {x}\n',
};

test.each(WAYS)('%s: map_in, map_out, transforms, operators and render', async (way) => {
  const run = await runDialect(way, SCRIPTS);
  expect(run.stderr).toContain('✓ Show the text');
  expect(lines(run), run.stderr).toEqual([
    '{"jars":3}',
    '{"jars":3}+careful 3',
    '1:FIG:top',
    '2:YAM:low',
    '[{"size":7,"label":"FIG!"},{"size":7,"label":"YAM!"}] low',
    '10 2 5.0 [1,2]',
    'low even',
    '# low {x}',
    '10 characters',
  ]);
  expect(run.scenario.read('out/page.txt')).toBe('# low {x}\n');
});

test('a change to `vars` that would be lost is refused', async () => {
  const workflow = `
    defaults: { count: 0 }
    steps:
      - { func: transform, loop: 2, do: vars.count++ }
      - { func: shell, map_in: vars.count = 1, do: "true" }
  `;
  expect((await diagnose({ 'o.yml': workflow })).match(/^error.*/gm)).toEqual([
    "error[E805]: OrchStep's assignment to `vars` inside a loop cannot be translated",
    "error[E805]: OrchStep's `map_in` or `map_out` that sets values in this way cannot be translated",
  ]);
});

test('sh: the output holds both streams', async () => {
  const workflow = `
    tasks:
      main:
        steps:
          - { name: loud, do: echo out; echo err >&2 }
          - { name: quiet, do: echo err >&2 }
          - { do: 'echo "{{ steps.loud.output }}|{{ steps.quiet.output }}"' }
  `;
  expect(lines(await project({ 'o.yml': workflow }).run('sh'))).toEqual(['out', 'out', 'err|err']);
});

test('waits double between attempts, and a condition that stays false fails its wait', async () => {
  const workflow = `
    steps:
      - { func: shell, do: "false", retry: { max_attempts: 4, interval: 2ms }, on_error: ignore }
      - { func: wait, args: { condition: env.NEVER === "so", timeout: 20ms, interval: 10ms } }
  `;
  const run = await runDialect('node', { 'o.yml': workflow }, ['--format', 'json']);
  const retries = lines(run)
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type === 'retry');
  expect([run.code, retries.map((event) => event.delay_ms)]).toEqual([1, [2, 4, 8, 10, 10]]);
});

test.each(WAYS)('%s: an undeclared variable may have a reserved name', async (way) => {
  const workflow = `
    tasks:
      main:
        steps: [{ do: 'echo {{ vars.case | upper }} {{ vars.class | default "none" }}' }]
  `;
  const run = await runDialect(way, { 'o.yml': workflow }, ['--var', 'case=a']);
  expect(lines(run), run.stderr).toEqual(['A none']);
  expect(await run.again([])).toMatchObject({ stdout: '', stderr: expect.stringContaining('case has no value') });
});

test('a draft among the task files is read only if it is called', async () => {
  const files = {
    'o.yml': 'tasks: { main: { steps: [{ task: _helper }, { do: "true" }] } }',
    'tasks/_helper.yml': 'steps: [{ do: echo helped }]',
    'tasks/_draft.yml': 'steps: [unfinished',
  };
  expect(lines(await runDialect('node', files))).toEqual(['helped']);
});

async function serve(answer) {
  const server = createServer(answer);
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

test('http: bodies, keys and result.data', async () => {
  const seen = [];
  const base = await serve(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    seen.push([request.url, request.headers['x-pass'], request.headers['content-type'], body].join(' '));
    response.end('{"id":8}');
  });
  const workflow = `
    defaults: { size: 2, order: { size: 3 } }
    tasks:
      main:
        steps:
          - name: first
            func: http
            args:
              url: ${base}/a
              method: POST
              insecure: false
              auth: { type: apikey, key: k1, in: header, name: X-Pass }
              body: { written: 1, filled: "{{ vars.size }}", nested: "{{ vars.order }}" }
          - func: http
            args:
              url: ${base}/b
              method: POST
              auth: { type: apikey, key: k 2, in: query, name: pass }
              body_json: '{"id": {{ steps.first.data.id }}}'
          - { func: http, args: { url: ${base}/c, method: POST, body: "@vars.order" } }
  `;
  const run = await runDialect('node', { 'o.yml': workflow });
  expect(seen, run.stderr).toEqual([
    '/a k1 application/json {"written":1,"filled":"2","nested":{"size":3}}',
    '/b?pass=k%202  application/json {"id": 8}',
    '/c  application/json {"size":3}',
  ]);
  expect(await diagnose({ 'o.yml': workflow.replace('insecure: false', 'insecure: true') })).toContain('E805');
});

test('git: a token reaches the server and is not kept, and `repo` is the folder of other operations', async () => {
  const scenario = project({
    'o.yml': `
      tasks:
        main:
          steps:
            - name: copy
              func: git
              args: { operation: clone, url: "{{ vars.url }}", dest: copy, single_branch: true, token: "{{ env.WORD }}" }
            - { name: tags, func: git, args: { operation: list-tags, repo: "{{ steps.copy.dest }}" } }
            - { func: git, args: { operation: checkout, repo: copy, version: "{{ first steps.tags.tags }}", force: true } }
            - { do: git -C copy log -1 --format=%s }
    `,
  });
  const git = (...words) =>
    execFileSync('git', ['-C', scenario.away, '-c', 'user.name=t', '-c', 'user.email=t@example.com', ...words]);
  git('init', '-q');
  git('commit', '-q', '--allow-empty', '-m', 'older');
  git('tag', 'v1');
  git('commit', '-q', '--allow-empty', '-m', 'newer');
  git('update-server-info');
  const wanted = `Basic ${btoa('x-access-token:open-sesame')}`;
  const base = await serve((request, response) => {
    if (request.headers.authorization !== wanted) return response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end();
    readFile(`${scenario.away}/.git${request.url.split('?')[0]}`, (error, data) =>
      response.writeHead(error ? 404 : 200).end(data),
    );
  });
  const run = await scenario.run('interpret', ['--var', `url=${base}`, '-l', 'debug'], {
    env: { WORD: 'open-sesame' },
  });
  expect(lines(run), run.stderr).toEqual(['v1', 'older']);
  expect(run.stderr + scenario.read('copy/.git/config')).not.toContain('open-sesame');
});

test.each(['fetch', 'pull'])('git %s: a value cannot become an option', async (operation) => {
  const scenario = project({
    'o.yml': `
      tasks:
        main:
          steps:
            - { do: git init -q . }
            - { func: git, args: { operation: ${operation}, remote: ., branch: "{{ vars.branch }}" } }
    `,
  });
  const run = await scenario.run('interpret', ['--var', 'branch=--upload-pack=touch made;:']);
  expect(existsSync(scenario.path('made'))).toBe(false);
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('may not start with -') });
});

test('git: a token stays out of a bundle when another token is called safe', async () => {
  const scenario = project({
    'o.yml': `
      env_security: { safe_vars: [PAGE_TOKEN] }
      tasks:
        main:
          steps: [{ func: git, args: { operation: fetch, token: open-sesame } }]
    `,
  });
  const built = await scenario.scc(['build', 'o.yml', '-o', 'o.cjs']);
  expect(built.stderr).toContain('W610');
  expect(scenario.read('o.cjs')).not.toContain('open-sesame');
});
