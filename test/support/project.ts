import { spawn } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
export const SCC = join(ROOT, 'dist/scc.cjs');

const library = () => createRequire(SCC)('./lib/load.cjs').load('scc.cjs');

/** Behaviour tests run against each of TARGETS, from one source; NODE_TARGETS is for what only Node can do. */
export const NODE_TARGETS = ['interpret', 'node'];
export const TARGETS = [...NODE_TARGETS, 'sh'];
/** One target for each runtime, for what a Node bundle does just as `interpret` does. */
export const RUNTIMES = ['interpret', 'sh'];

/** An executable takes seconds to build and holds a Node bundle, so only the tests that are about it name `exe`. */
const BUNDLES = {
  node: { name: 'bundle.cjs', runner: [process.execPath] },
  sh: { name: 'bundle.sh', runner: ['dash'] },
  exe: { name: 'bundle', runner: [] },
};

/** The lines of a run's stdout. */
export const lines = ({ stdout }) => stdout.split('\n').slice(0, -1);

/** Removes the indentation that a template literal has from the test around it. */
export function dedent(text) {
  if (!text.startsWith('\n')) return text;
  const lines = text.slice(1).trimEnd().split('\n');
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return `${lines.map((line) => line.slice(margin)).join('\n')}\n`;
}

/** A temporary folder with these files, removed after the test. The first file is the scenario. */
export function project(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'scc-test-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const [dir, away, home, scratch] = ['project', 'away', 'home', 'scratch'].map((name) => join(root, name));
  for (const folder of [dir, away, home, scratch]) mkdirSync(folder);
  chmodSync(root, 0o755);
  chmodSync(scratch, 0o777);
  const scenario = Object.keys(files)[0];
  const baseEnv = {
    PATH: process.env.PATH,
    HOME: home,
    SCRATCH: scratch,
    LANG: 'C.UTF-8',
  };

  const self = {
    dir,
    away,
    home,
    /** A folder that every account can write, also given as $SCRATCH. */
    scratch,
    path: (name) => join(dir, name),
    read: (name) => readFileSync(join(dir, name), 'utf8'),
    exists: (name) => existsSync(join(dir, name)),
    write(name, content) {
      mkdirSync(dirname(join(dir, name)), { recursive: true });
      writeFileSync(join(dir, name), typeof content === 'string' ? dedent(content) : content);
    },
    spawn: (argv, options = {}) => launch(argv, { cwd: dir, ...options, env: { ...baseEnv, ...options.env } }),
    scc: (args, options) => self.spawn([process.execPath, SCC, ...args], options).done,
    check: (args = []) => self.scc(['check', scenario, ...args]),
    /** The command line that runs the scenario on a target. A bundle is built into a folder of its own. */
    async command(target, buildArgs = []) {
      if (target === 'interpret') return [process.execPath, SCC, 'interpret', scenario, ...buildArgs];
      const bundle = join(away, BUNDLES[target].name);
      const command = [...BUNDLES[target].runner, bundle];
      // The built library is the same compiler as the command, and is already running.
      if (buildArgs.length === 0 && (await library().build(scenario, { cwd: dir, target, output: bundle })).ok)
        return command;
      const built = await self.scc(['build', scenario, '--target', target, '-o', bundle, ...buildArgs]);
      if (built.code !== 0) throw new Error(`the build failed:\n${built.stderr}`);
      return command;
    },
    /** Options: `build` (compile-time arguments), `env`, `cwd`, `stdin`. */
    start: async (target, args = [], options = {}) =>
      self.spawn([...(await self.command(target, options.build)), ...args], options),
    run: async (target, args, options) => (await self.start(target, args, options)).done,
  };
  for (const [name, content] of Object.entries(files)) self.write(name, content);
  return self;
}

/** Runs a YAML scenario that needs no other file. */
export const runYaml = (target, yaml, args, options) => project({ 's.yaml': yaml }).run(target, args, options);

export const checkYaml = (yaml, args) => project({ 's.yaml': yaml }).check(args);

function launch([program, ...args], { cwd, env, stdin }) {
  const child = spawn(program, args, { cwd, env, detached: true });
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.on('error', () => {}).end(stdin);
  const chunks = { stdout: [], stderr: [] };
  const text = (stream) => Buffer.concat(chunks[stream]).toString();
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => chunks[stream].push(chunk));
  const done = new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) =>
      resolve({ code, signal, stdout: text('stdout'), stderr: text('stderr'), bytes: Buffer.concat(chunks.stdout) }),
    );
  });
  /** Resolves once either stream has shown this text. */
  const sees = (wanted) =>
    new Promise((resolve, reject) => {
      const look = () => (text('stdout').includes(wanted) || text('stderr').includes(wanted)) && resolve(undefined);
      child.stdout.on('data', look);
      child.stderr.on('data', look);
      done.then(() => reject(new Error(`it ended without showing "${wanted}":\n${text('stderr')}`)));
      look();
    });
  return { child, done, sees };
}
