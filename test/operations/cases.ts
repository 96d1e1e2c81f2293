import { execFileSync } from 'node:child_process';
import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { isRoot } from '../support/lab.ts';
import { project, ROOT } from '../support/project.ts';

/**
 * The cases in src/operations/NAME/cases. Each has a folder of its own, in which `before` runs as shell code and then
 * the `step`, with its `variables`. It names the `changes`, and lists the folder `after` if that differs from before.
 * `local` is shell code that makes files beside the scenario, and `programs` are those that BusyBox lacks.
 * `captured` is what `capture` gets.
 * `irreversible` is a part of the reason, if a rollback cannot take its change back.
 * `result` has fields of `steps.NAME`, and `error` a part of the message if the step must fail.
 */
export const casesOf = (operation) =>
  caseFilesOf(operation)
    .filter(Array.isArray)
    .flat()
    .filter(({ needs }) => isRoot || needs !== 'root');

/** A file is a list of cases for a folder, or a table for a machine, as machine-cases.ts describes. */
export function caseFilesOf(operation) {
  const folder = join(ROOT, 'src/operations', operation, 'cases');
  return readdirSync(folder).map((file) => parse(readFileSync(join(folder, file), 'utf8')));
}

/** One scenario for all the cases, which saves a start for each. */
export function stage(operation, cases, around = (steps) => ({ steps })) {
  const p = project({ 's.yaml': '' });
  const folders = cases.map((_, index) => join(p.scratch, `${index}`));
  for (const [index, { before = ':', local = ':' }] of cases.entries()) {
    mkdirSync(folders[index]);
    execFileSync('sh', ['-ec', `umask 022; ${before}`], { cwd: folders[index] });
    execFileSync('sh', ['-ec', `umask 022; ${local}`], { cwd: p.dir });
  }
  const steps = stepsOf(operation, cases, folders);
  p.write('s.yaml', JSON.stringify({ server: { transport: 'local' }, ...around(steps) }));
  return { ...p, folders };
}

export const stepsOf = (operation, cases, folders = []) =>
  cases.flatMap(({ step, variables, result = {}, captured }, index) => [
    {
      name: `case_${index}`,
      cwd: folders[index],
      variables,
      allow_failure: true,
      [operation]: step,
      capture: captured === undefined ? undefined : `text_${index}`,
    },
    ...(captured === undefined ? [] : [{ name: `captured_${index}`, print: `\${{ toJson(text_${index} ?? null) }}` }]),
    ...Object.keys(result).map((field) => ({
      name: `${field}_${index}`,
      print: `\${{ toJson(steps.case_${index}.${field}) }}`,
    })),
  ]);

/** A scenario that fails after these steps, and rolls them back. Root's records lie outside the test's folders. */
export function rolledBack(steps) {
  const name = `scc-test-${crypto.randomUUID()}`;
  onTestFinished(() => rmSync(join('/var/lib/scc', name), { recursive: true, force: true }));
  return { name, steps: [{ rollback: true, steps: [...steps, { assert: 'false' }] }] };
}

/** What the events of a run say of one case, with paths as they are from its folder. */
export function observe(events, index, folder, resultFields = []) {
  const of = (name, type) => events.filter((event) => event.type === type && event.step?.name === `${name}_${index}`);
  const relative = (text) => text.replaceAll(`${folder}/`, '');
  const [{ changed, error }] = of('case', 'step_finished');
  const printed = (field) =>
    JSON.parse(
      relative(
        of(field, 'output')
          .map(({ text, data }) => text ?? data)
          .join(''),
      ),
    );
  // The cases share a host, so in a check what one of them lacks might come from the change of another.
  const lack = of('case', 'log').flatMap(
    ({ message }) => /^depends on an earlier change: (.*)/s.exec(message)?.[1] ?? [],
  );
  if (lack.length > 0) return { changed: false, changes: [], error: relative(lack[0]), result: {} };
  return {
    changed,
    changes: of('case', 'log').map(({ message }) => relative(message).replace(/^(would )?change: /, '')),
    error: error && relative(error.message),
    result: Object.fromEntries(resultFields.map((field) => [field, printed(field)])),
  };
}

/** A line for each path below the folder. The owner shows where it is not the test's own. */
export function listing(folder, prefix = '') {
  return readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      const found = lstatSync(path);
      const mode = (found.mode & 0o7777).toString(8);
      const isOwn = found.uid === process.getuid() && found.gid === process.getgid();
      const owner = isOwn ? '' : ` ${found.uid}:${found.gid}`;
      if (found.isSymbolicLink()) return `${prefix}${name}${owner} -> ${readlinkSync(path)}`;
      if (found.isFile()) return `${prefix}${name} ${mode}${owner} ${JSON.stringify(readFileSync(path, 'utf8'))}`;
      if (name === '.git') return `${prefix}${name}/`;
      return [`${prefix}${name}/ ${mode}${owner}`, ...listing(path, `${prefix}${name}/`)];
    });
}
