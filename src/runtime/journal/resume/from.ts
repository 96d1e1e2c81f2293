import type { Entry, Expr, Step } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { allSteps, expressionsIn, isAction } from '../../../program/walk.ts';
import { UsageError } from '../../../values/errors.ts';
import { nearest } from '../../../values/nearest.ts';
import type { VaryingExpressions } from '../varying.ts';
import { splitKey } from './keys.ts';
import type { RecordTest } from './step-runs.ts';

const MOST_CHOICES = 30;

/** The step that `--from` names. Those that run in parallel with it are neither `before` it nor run `again`. */
export interface StartPoint {
  step: Step;
  /** The steps that contain it, outermost first. */
  around: Step[];
  before: Step[];
  /** Itself, and all that comes after it. */
  again: Step[];
}

type Holder = Pick<Step, 'body' | 'else' | 'onFail' | 'finally' | 'retry'>;

const workOf = ({ body }: Holder): Step[] => (isAction(body) ? [] : body.steps);

/** Each step that a run could start from, after those that contain it. */
function* pathsIn(holder: Holder, around: Step[] = []): Generator<Step[]> {
  for (const step of [...workOf(holder), ...(holder.else ?? []), ...(holder.finally ?? [])]) {
    yield [...around, step];
    yield* pathsIn(step, [...around, step]);
  }
}

export const describeStep = ({ id, label }: Step): string => `${id} ("${label}")`;

export function startPointAt(wanted: string, entry: Entry): StartPoint {
  const path = pathTo(wanted, entry);
  const step = path.at(-1) as Step;
  const start: StartPoint = { step, around: path.slice(0, -1), before: [], again: [step] };
  for (const [depth, inner] of path.entries()) {
    const holder: Holder = path[depth - 1] ?? entry;
    const isCleanup = holder.finally?.includes(inner);
    const siblings = [holder.finally, holder.else].find((list) => list?.includes(inner)) ?? workOf(holder);
    const at = siblings.indexOf(inner);
    const isParallel = holder.body.action === 'parallel' && siblings === holder.body.steps;
    start.before = start.before.concat(isCleanup ? workOf(holder) : [], isParallel ? [] : siblings.slice(0, at));
    start.again = start.again.concat(
      isParallel ? dependantsOf(inner, siblings) : siblings.slice(at + 1),
      holder.onFail ?? [],
      (!isCleanup && holder.finally) || [],
    );
  }
  return start;
}

function dependantsOf(step: Step, siblings: Step[]): Step[] {
  const reached = new Set([step]);
  for (const { id } of reached) for (const other of siblings) if (other.needs?.includes(id)) reached.add(other);
  return [...reached];
}

function pathTo(wanted: string, entry: Entry): Step[] {
  const paths = [...pathsIn(entry)];
  const last = (path: Step[]): Step => path.at(-1) as Step;
  const tests: ((step: Step) => boolean)[] = [
    ({ id, name }) => id === wanted || (name !== undefined && canonicalName(name) === canonicalName(wanted)),
    ({ label, body }) => label === wanted || ('sequence' in body && body.sequence === wanted),
  ];
  const found = tests.map((test) => paths.filter((path) => test(last(path)))).find(({ length }) => length > 0) ?? [];
  // An id is never ambiguous, or a step could not be named at all.
  const only = found.length === 1 ? found[0] : found.find((path) => last(path).id === wanted);
  if (only) return only;
  const choices = (list: Step[][]): string =>
    list.slice(0, MOST_CHOICES).map(last).map(describeStep).join(', ') + (list.length > MOST_CHOICES ? ', …' : '');
  if (found.length > 1)
    throw new UsageError(`--from ${wanted} could mean ${found.length} steps`, `give one's id: ${choices(found)}`);
  const names = paths.flatMap((path) => last(path).name ?? []);
  const near = nearest(wanted, names);
  throw new UsageError(
    `--from ${wanted} names no step that a run can start from`,
    `${near ? `did you mean "${near}"? ` : ''}give a name or an id: ${choices(paths)}`,
  );
}

/** Gives the test for what is known of the steps that run again. Generated values stay the same. */
export function forgottenFrom({ around, again }: StartPoint, entry: Entry, varying: VaryingExpressions): RecordTest {
  const ids = new Set([...allSteps(again)].map(({ id }) => id));
  const holders = new Set(['', ...around.map(({ id }) => id)]);
  const returns = [entry, ...around].map(({ body }) => (body.action === 'sequence' ? body.returns : undefined));
  const stale: Expr[] = expressionsIn([again, returns, around.map(({ loop }) => loop?.until)]);
  const staleNumbers = new Set(stale.map((expr) => varying.readings.get(expr)));
  return ({ type, key }) => {
    if (type === 'drawn') return false;
    if (type === 'seen') return staleNumbers.has(Number.parseInt(key, 10));
    const { id } = splitKey(key);
    return ids.has(id) || ((type === 'passed' || type === 'cleanup') && holders.has(id));
  };
}
