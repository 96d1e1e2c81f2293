// What an expression could read at one place of a scenario. An editor writes `PROBE` there, and the usual phases run.
import { BUILTIN_NAMES } from '../program/expression.ts';
import type { Expr, Span, Step, Type } from '../program/index.ts';
import { canonicalName } from '../program/name.ts';
import { UNKNOWN } from '../program/type.ts';
import { allExpressions, keyOf } from '../program/walk.ts';
import { read } from './check/flow/expressions/read.ts';
import { NOTHING } from './check/flow/expressions/visit.ts';
import { analyseFlow } from './check/flow/index.ts';
import { writesOf } from './check/flow/names/lookup.ts';
import type { FlowPlace } from './check/flow/state/place.ts';
import { isVariableKey, recordKey, type Write } from './check/flow/state/scope.ts';
import { Diagnostics } from './diagnostics/diagnostics.ts';
import { checkTypes } from './expressions/check.ts';
import { lower } from './lower/index.ts';
import type { LoadedScenario } from './resolve/load.ts';

export const PROBE = 'scc_probe';

export interface NameInSight {
  name: string;
  type: Type;
  source: 'input' | 'variable' | 'host' | 'loop' | 'step' | 'built-in';
  /** Each place that may have given it its value. */
  places: Span[];
  step?: Step;
  description?: string;
  isSecret: boolean;
}

export interface Sight {
  /** The probe was met. If not, the names are those of the file's own declarations. */
  isMet: boolean;
  variables: NameInSight[];
  /** What may follow `steps.`. */
  records: NameInSight[];
  /** Where the probe is written as a field, the type of what it is taken from. */
  owner?: Type;
}

/** A read that was made up, to see what it finds. */
interface TrialRead {
  name: string;
  expr: Expr;
  writes: Write[];
  place: FlowPlace;
}

/** `file` is the one that holds the probe, as spans name it. */
export function sightAtProbe(loaded: LoadedScenario, cwd: string, file: string): Sight {
  const diagnostics = new Diagnostics();
  const { emptyGroups } = loaded.inventory ?? {};
  const options = { ...loaded, cwd, emptyGroups, overrides: new Map(), keepsUnreadImports: true };
  const lowered = lower(loaded.document, options, diagnostics);
  const trials = new Map<string, TrialRead>();
  let isMet = false;
  const reads = analyseFlow(lowered.program, lowered, diagnostics, {
    onRead(name, place) {
      isMet ||= name === PROBE;
      if (name === PROBE && (place.run || place.isInHostDefinition)) tryReads(place, trials);
    },
    // The file's own declarations see each other in any order, so a probe among them is answered here.
    onEnd(root) {
      if (trials.size === 0) tryReads(root, trials);
    },
  });
  const madeUp = [...trials.values()].map(({ expr }) => ({ expr, expected: 'any' as const }));
  checkTypes([...lowered.sites, ...madeUp], reads, diagnostics);

  const prefix = canonicalName(loaded.namespaces.qualify('', 'variables', file).name);
  const found = (kind: 'member' | 'name'): TrialRead[] =>
    [...trials.values()].filter(({ expr }) => (expr.kind === 'member') === (kind === 'member'));
  const field = allExpressions(lowered.sites.map(({ expr }) => expr)).find((expr) => keyOf(expr) === PROBE);
  return {
    isMet,
    variables: found('name').flatMap((trial) => asSeenWith(prefix, trial)),
    records: found('member').map(describeTrial),
    owner: field?.kind === 'member' ? field.object.type : undefined,
  };
}

/** Reads every name that could be in scope, and keeps those that are. A sequence is met once for each use. */
function tryReads(place: FlowPlace, trials: Map<string, TrialRead>): void {
  const keys = new Set([...place.scope.chain().flatMap(({ writes }) => [...writes.keys()]), ...BUILTIN_NAMES]);
  for (const key of keys) {
    const isRecord = key.startsWith(recordKey(''));
    if (trials.has(key) || !(isRecord || isVariableKey(key)) || (key === 'facts' && !place.run)) continue;
    const name = isRecord ? key.slice(recordKey('').length) : key;
    const expr: Expr = isRecord
      ? { kind: 'member', object: { kind: 'builtin', name: 'steps' }, key: { kind: 'literal', value: name } }
      : { kind: 'variable', name };
    const reading = read(expr, place, NOTHING).readings.get(expr);
    if (place.analysis.reads.has(expr))
      trials.set(key, { name, expr, writes: reading ? writesOf(reading) : [], place });
  }
}

/** An imported file knows its own variables without its name in front, and those of the scenario not at all. */
function asSeenWith(prefix: string, trial: TrialRead): NameInSight[] {
  const { name, writes, place } = trial;
  if (name.startsWith(prefix)) return [describeTrial({ ...trial, name: name.slice(prefix.length) })];
  return writes.some((write) => place.analysis.root.writes.get(name)?.includes(write)) ? [] : [describeTrial(trial)];
}

function describeTrial({ name, expr, writes, place }: TrialRead): NameInSight {
  const [newest] = writes;
  const input = newest?.input;
  return {
    name,
    type: expr.type ?? UNKNOWN,
    source: expr.kind === 'builtin' || !newest ? 'built-in' : sourceOf(newest, place),
    places: [...new Set(writes.flatMap(({ at }) => at ?? []))],
    step: newest?.step,
    description: input?.description ?? input?.label,
    isSecret: writes.some(({ secret }) => secret),
  };
}

function sourceOf(write: Write, { analysis }: FlowPlace): NameInSight['source'] {
  if (write.step) return 'step';
  if (write.isHostVariable || [...analysis.server.writes.values()].flat().includes(write)) return 'host';
  if (write.input) return 'input';
  return write.origins.some(({ from }) => from === 'item') ? 'loop' : 'variable';
}
