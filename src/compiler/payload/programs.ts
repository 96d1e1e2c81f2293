import { knownText, mayAffect, pathsWrittenBy } from '../../files/written-paths.ts';
import type { Entry, HostDefinition, Program, Step } from '../../program/index.ts';
import { traitsOf } from '../../program/traits.ts';
import { stepsIn } from '../../program/walk.ts';
import { allHosts } from '../program-queries.ts';
import { actionsOf } from './actions.ts';

/** The exit code of a shell that cannot find a program. */
const NOT_FOUND = 127;
/** As a written path, it may affect any other. */
const ANY_PATH = '/';

/** Marks the steps whose local program a run can look for before it changes anything. */
export function markNeededPrograms(program: Program): void {
  const mayReachHere =
    program.site !== undefined || program.providers.length > 0 || allHosts(program).some(mayBeThisMachine);
  for (const entry of program.entries) {
    if (!stepsIn(entry).some(programOf)) continue;
    const actions = actionsOf(entry, program);
    const written = actions.map(({ step }) => writtenHere(step, mayReachHere));
    const isPathFixed = keepsPath(entry);
    const firstWriters = new Map<string, number>();
    for (const { step, isCertain, precedingCount } of actions) {
      const name = programOf(step);
      if (!name || !isCertain || !(isPathFixed || name.startsWith('/'))) continue;
      const firstWriter =
        firstWriters.get(name) ?? written.findIndex((paths) => paths.some((path) => mayAffect(path, name)));
      firstWriters.set(name, firstWriter);
      if (firstWriter < 0 || firstWriter >= precedingCount) step.needsProgram = name;
    }
  }
}

/** A bare name or an absolute path. A relative one depends on the step's `cwd`. */
function programOf({ body }: Step): string | undefined {
  if (body.action !== 'local' || body.okCodes?.includes(NOT_FOUND)) return undefined;
  const word = body.command.form === 'list' ? body.command.words[0] : undefined;
  const name = body.command.form === 'list' ? word && knownText(word) : body.shell;
  return name && /^([\w.+-]+|\/[\w.+/-]+)$/.test(name) ? name : undefined;
}

function keepsPath(entry: Entry): boolean {
  const steps = stepsIn(entry);
  const bodies = [entry, ...steps].map(({ body }) => body);
  const env = [...steps, ...bodies].flatMap((part) => ('env' in part && part.env) || []);
  return !bodies.some(({ action }) => action === 'environ') && !env.some(({ name }) => name === 'PATH');
}

function mayBeThisMachine({ name, host, transport }: HostDefinition): boolean {
  if (transport || (host && host.kind !== 'literal')) return true;
  return /^(localhost\b|127\.|0\.0\.0\.0$|::1?$)/i.test(host ? knownText(host) : name);
}

/** What a step may write on this machine. */
function writtenHere(step: Step, mayReachHere: boolean): string[] {
  const { body } = step;
  if ('command' in body && mayReachHere) return pathsWrittenBy({ ...step, body: { ...body, action: 'local' } });
  const { writes, callsProvider } = traitsOf(body);
  // A provider's command may do anything, and a copy into a folder brings names of its own.
  if (callsProvider) return [ANY_PATH];
  if (!writes || (writes.on === 'the host' && !mayReachHere)) return pathsWrittenBy(step);
  return [writes.path && !writes.mayBeFolder ? knownText(writes.path) : ANY_PATH];
}
