import { execFileSync } from 'node:child_process';
import { renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newestAllowed } from '../../src/compiler/dialects/orchstep/remote/versions.ts';
import { lines, project } from '../support/project.ts';
import { diagnose, runDialect, WAYS } from './support.ts';

describe('config', () => {
  const MODULE = {
    'kiln/orchstep.yml': `
      tasks:
        fire:
          steps: [{ do: 'echo "{{ config.clay }} {{ config.heat }} {{ vars.clay }}"' }]
        hidden: { steps: [] }
    `,
    'kiln/orchstep-module.yml': `
      config:
        required: [{ name: clay, type: string }]
        optional: [{ name: heat, type: integer, default: 900 }]
      exports: { tasks: [fire] }
    `,
  };
  const importer = (config, step) => `
    defaults: { kind: red }
    modules: [{ name: kiln, source: ./kiln, config: ${config} }]
    tasks: { main: { steps: [${step}] } }
  `;

  test.each(WAYS)("%s: is the importer's over the defaults, and `with` does not change it", async (way) => {
    const workflow = importer('{ clay: "{{ vars.kind }}" }', '{ task: kiln.fire, with: { clay: white } }');
    const run = await runDialect(way, { 'o.yml': workflow, ...MODULE });
    expect(lines(run), run.stderr).toEqual(['red 900 white']);
  });

  test('the lists of settings and exports are checked', async () => {
    const said = await diagnose({ 'o.yml': importer('{}', '{ task: kiln.hidden }'), ...MODULE });
    expect(said.match(/^error.*/gm)).toEqual([
      'error[E808]: the module `kiln` does not export `hidden`',
      'error[E808]: the module `kiln` needs `clay`',
    ]);
  });

  test('a module that is run by itself takes its settings from --var', async () => {
    expect(lines(await runDialect('node', MODULE, ['fire', '--var', 'clay=grey']))).toEqual(['grey 900 grey']);
  });
});

test.each([
  ['^1.2.0', 'v1.10.0'],
  ['^0.1.0', 'v0.1.4'],
  ['~1.2.0', 'v1.2.7'],
  ['~1', 'v1.10.0'],
  ['1.2.0', 'v1.2.0'],
  ['1.2.x', 'v1.2.7'],
  ['>= 1.2.0, <1.10', 'v1.2.7'],
  ['^0.2 || <=1.2.0', 'v1.2.0'],
  ['latest', 'v2.0.0'],
  ['3.0.0-rc1', 'v3.0.0-rc1'],
  ['^3.0.0', undefined],
])('the version %s is the tag %s', (constraint, tag) => {
  const tags = ['v0.1.4', 'v0.2.0', 'v1.10.0', 'v1.2.0', 'v1.2.7', 'v2.0.0', 'v3.0.0-rc1', 'other/v9.0.0'];
  expect(newestAllowed(constraint, tags)).toBe(tag);
});

test('a version that is no range is refused', () => {
  expect(() => newestAllowed('newest', ['v1.0.0'])).toThrow('`newest` is no version');
});

describe('remote modules', () => {
  const saying = (words) => `tasks: { say: { steps: [{ func: shell, do: echo ${words} }] } }`;
  const importing = (module, more = '') =>
    `${more}\nmodules: [{ name: far, ${module} }]\ntasks:\n  main: { steps: [{ module: far, task: say }] }\n  own: { steps: [{ do: echo own }] }\n`.trimStart();
  const FAR = 'source: git.example.com/far, version: ^1.0.0';

  /** The project's git finds git.example.com/far in a folder, and can use nothing but folders. */
  function withRepository(workflow) {
    const [scenario, repository] = [project({ 'o.yml': workflow }), project()];
    const git = (...words) =>
      `${execFileSync('git', ['-C', repository.dir, '-c', 'user.name=t', '-c', 'user.email=t@example.com', ...words])}`.trim();
    git('init', '-q');
    const release = (tag, files) => {
      for (const [name, text] of Object.entries(files)) repository.write(name, text);
      git('add', '.');
      git('commit', '-q', '-m', tag);
      git('tag', '-f', '-a', '-m', tag, tag);
      return git('rev-parse', 'HEAD');
    };
    const settings = `[url "${repository.dir}"]\ninsteadOf = https://git.example.com/far.git\n[protocol]\nallow = never\n[protocol "file"]\nallow = always\n`;
    writeFileSync(join(scenario.home, '.gitconfig'), settings);
    const disconnect = () => renameSync(repository.dir, `${repository.dir}-gone`);
    return { scenario, repository, release, disconnect };
  }

  test('building fetches the newest version that fits, and the bundle needs neither repository nor cache', async () => {
    const { scenario, release, disconnect } = withRepository(importing(FAR));
    for (const tag of ['v1.0.0', 'v1.1.0', 'v2.0.0']) release(tag, { 'orchstep.yml': saying(tag) });
    const build = async (cache) => {
      const built = await scenario.scc(['build', 'o.yml', '-o', 'o.cjs'], { env: { XDG_CACHE_HOME: cache } });
      expect(built.code, built.stderr).toBe(0);
      return scenario.read('o.cjs');
    };
    expect((await build(scenario.away)) === (await build(scenario.scratch))).toBe(true);
    disconnect();
    expect(lines(await scenario.spawn([process.execPath, 'o.cjs']).done)).toEqual(['v1.1.0']);
  });

  test('a variable that only a module not yet fetched may read is not called unused', async () => {
    const workflow = importing(`${FAR}, config: { zone: "{{ vars.zone }}" }`, 'defaults: { zone: north }');
    const { stderr } = await withRepository(workflow).scenario.check();
    expect(stderr.match(/^warning\[\w+\]/gm)).toEqual(['warning[W811]']);
  });

  test('check reads only the cache, and a run falls back on it', async () => {
    const { scenario, release, disconnect } = withRepository(importing(FAR));
    release('v1.0.0', { 'orchstep.yml': saying('one') });
    const checked = async () => {
      const { code, stdout, stderr } = await scenario.check();
      return [code, stdout + stderr];
    };
    const [code, said] = await checked();
    expect([code, said]).toEqual([
      0,
      expect.stringContaining(
        'warning[W811]: the module `far` has not been fetched yet, so neither it nor the calls of it are checked',
      ),
    ]);
    expect(said).toContain('help: this command uses no network; `scc build` fetches it');
    expect(lines(await scenario.run('interpret'))).toEqual(['one']);
    disconnect();
    expect(await checked()).toEqual([0, expect.not.stringContaining('warning')]);
    const run = await scenario.run('interpret');
    expect(lines(run)).toEqual(['one']);
    expect(run.stderr).toContain(
      'warning[W812]: the module `far` is the cached v1.0.0, since newer versions cannot be looked for: git says: ',
    );
    expect(run.stderr).toContain('help: pin it in orchstep.lock, and its repository is not asked');
  });

  test('orchstep.lock pins the commit, wherever the tag has moved', async () => {
    const { scenario, release } = withRepository(importing(FAR));
    const commit = release('v1.0.0', { 'orchstep.yml': saying('pinned') });
    release('v1.0.0', { 'orchstep.yml': saying('moved') });
    const pinning = (version, pinned) => {
      const entry = `source: git.example.com/far, version: ${version}, tag: v1.0.0, commit: "${pinned}"`;
      scenario.write('orchstep.lock', `modules:\n  far: { ${entry} }`);
      return scenario.run('interpret');
    };
    expect(lines(await pinning('1.0.0', commit))).toEqual(['pinned']);
    expect(await pinning('1.0.0', 'a'.repeat(40))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('cannot be had'),
    });
    expect(await pinning('2.0.0', commit)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('pins another source or version'),
    });
  });

  test('a registry holds several modules, which reach each other and no file outside', async () => {
    const { scenario, repository, release } = withRepository(
      importing('source: "@shop/till"', 'registries: { shop: { url: git.example.com/far } }'),
    );
    const calling = (source) =>
      `modules: [{ name: inner, source: ${source} }]\ntasks: { say: { steps: [{ module: inner, task: say }] } }`;
    release('till/v1.0.0', {
      'modules/@shop/till/orchstep.yml': calling('../bell'),
      'modules/@shop/bell/orchstep.yml': saying('ding'),
    });
    release('bell/v2.0.0', { 'modules/@shop/bell/orchstep.yml': saying('dong') });
    expect(lines(await scenario.run('interpret'))).toEqual(['ding']);
    scenario.write('local.yml', saying('local'));
    release('till/v1.1.0', { 'modules/@shop/till/orchstep.yml': calling(scenario.path('local.yml')) });
    expect((await scenario.run('interpret')).stderr).toContain('is outside the repository that imports it');
    symlinkSync(scenario.path('local.yml'), repository.path('modules/@shop/till/link.yml'));
    release('till/v1.2.0', { 'modules/@shop/till/orchstep.yml': calling('link.yml') });
    expect(await scenario.run('interpret')).toMatchObject({ code: 2, stdout: '' });
  });

  test('a module that cannot be fetched fails the build, and only the entry points that call it', async () => {
    const { scenario, release, disconnect } = withRepository(importing(FAR));
    release('v2.0.0', { 'orchstep.yml': saying('two') });
    const built = await scenario.scc(['build', 'o.yml']);
    expect([built.code, built.stderr]).toMatchInlineSnapshot(`
      [
        2,
        "error[E810]: the module \`far\` cannot be fetched: its repository has no tag that fits ^1.0.0
       --> o.yml:1:32
        |
      1 | modules: [{ name: far, source: git.example.com/far, version: ^1.0.0 }]
        |                                ^^^^^^^^^^^^^^^^^^^
        = help: a version is tagged as v1.2.3

      1 error
      ",
      ]
    `);
    disconnect();
    expect((await scenario.run('interpret')).stderr).toContain(
      'error[E810]: the module `far` cannot be fetched: git says: ',
    );
    expect(lines(await scenario.run('interpret', ['own']))).toEqual(['own']);
  });

  test('no message shows a login', async () => {
    const { scenario } = withRepository(importing('source: "https://t0ken@git.example.com/far"', 'name: w'));
    const written = await scenario.run('interpret');
    expect(written.stderr).toContain('its address holds a login');
    scenario.write('o.yml', importing(FAR));
    writeFileSync(
      join(scenario.home, '.gitconfig'),
      `[url "file://me:t0ken@/nowhere/"]\ninsteadOf = https://git.example.com/\n`,
    );
    const configured = await scenario.run('interpret');
    expect(configured.stderr).toContain('error[E810]');
    expect(written.stderr + configured.stderr).not.toContain('t0ken');
  });
});
