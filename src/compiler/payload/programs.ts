import type { Entry, HostDefinition, Program, Step } from '../../program/index.ts';
import { traitsOf } from '../../program/traits.ts';
import { stepsIn } from '../../program/walk.ts';
import { allHosts } from '../program-queries.ts';
import { mayChange, outline, writtenBy } from './makers.ts';
import { sitesOf } from './sites.ts';

const NOT_FOUND = 127;
/** Every path is below it. */
const ANY_PATH = '/';

/** Marks the steps whose local program a run can look for before it changes anything. */
export function markNeededPrograms(program: Program): void {
  const mayReachHere = program.providers.length > 0 || allHosts(program).some(mayBeThisMachine);
  for (const entry of program.entries) {
    if (!stepsIn(entry).some(programOf)) continue;
    const sites = sitesOf(entry, program);
    const written = sites.map(({ step }) => writtenHere(step, mayReachHere));
    const isPathFixed = keepsPath(entry);
    const firstMakers = new Map<string, number>();
    for (const { step, isCertain, after } of sites) {
      const name = programOf(step);
      if (!name || !isCertain || !(isPathFixed || name.startsWith('/'))) continue;
      const maker = firstMakers.get(name) ?? written.findIndex((paths) => paths.some((path) => mayChange(path, name)));
      firstMakers.set(name, maker);
      if (maker < 0 || maker >= after) step.needsProgram = name;
    }
  }
}

/** A bare name or an absolute path. A relative one depends on the step's `cwd`. */
function programOf({ body }: Step): string | undefined {
  if (body.action !== 'local' || body.okCodes?.includes(NOT_FOUND)) return undefined;
  const word = body.command.form === 'list' ? body.command.words[0] : undefined;
  const name = body.command.form === 'list' ? word && outline(word) : body.shell;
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
  return /^(localhost\b|127\.|0\.0\.0\.0$|::1?$)/i.test(host ? outline(host) : name);
}

/** What a step may write on this machine. */
function writtenHere(step: Step, mayReachHere: boolean): string[] {
  const { body } = step;
  if ('command' in body && mayReachHere) return writtenBy({ ...step, body: { ...body, action: 'local' } });
  const { writes, callsProvider } = traitsOf(body);
  // A provider's command may do anything, and a copy into a folder brings names of its own.
  if (callsProvider) return [ANY_PATH];
  if (!writes || (writes.on === 'the host' && !mayReachHere)) return writtenBy(step);
  return [writes.path && !writes.mayBeFolder ? outline(writes.path) : ANY_PATH];
}
