import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { listing } from '../operations/cases.ts';
import { isRoot } from '../support/lab.ts';
import { dedent, project } from '../support/project.ts';

/**
 * A scenario whose steps work in the scratch folder. Root's records lie outside the test's own folder, so each scenario
 * has a name of its own.
 */
export function site(target, yaml, files = {}) {
  const name = `scc-test-${randomUUID()}`;
  const p = project({ 's.yaml': '', ...files });
  onTestFinished(() => rmSync(join('/var/lib/scc', name), { recursive: true, force: true }));
  let command: string[] | undefined;
  const self = {
    ...p,
    name,
    records: join(isRoot ? '/var/lib/scc' : join(p.home, '.local/state/scc/hosts'), name),
    rewrite(text) {
      p.write('s.yaml', `name: ${name}\n${dedent(text)}`);
      command = undefined;
    },
    shell: (code) => execFileSync('sh', ['-ec', code], { cwd: p.scratch, encoding: 'utf8' }),
    files: () => listing(p.scratch),
    async start(args = [], env = {}) {
      command ??= (await p.command(target)).map((word) => (word === 's.yaml' ? p.path(word) : word));
      return p.spawn([...command, ...args], { cwd: p.scratch, env });
    },
    /** Runs it, and expects this exit code. */
    async ends(code, args, env) {
      const ran = await (await self.start(args, env)).done;
      expect(ran.code, ran.stderr).toBe(code);
      return ran;
    },
  };
  self.rewrite(yaml);
  return self;
}

/** The changes that a run says it has reversed. */
export const reversed = ({ stderr }) => [...stderr.matchAll(/^\[[^\]]*\] reversed: (.*)$/gm)].map(([, what]) => what);
