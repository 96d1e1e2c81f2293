import type { Entry, Step } from '../../../../program/index.ts';
import { childSteps, stepsIn } from '../../../../program/walk.ts';
import { append } from '../../../append.ts';
import type { Code } from '../expressions/code.ts';
import { quote } from '../words.ts';

/** A shorter list of ids takes less room than a variable that holds it. */
const SHORTEST_NAMED_LIST = 20;

/** For each step inside a sequence, the step that runs the nearest one. */
type SequenceCallers = Map<Step, Step | undefined>;

function callersIn(entry: Entry): SequenceCallers {
  const callers: SequenceCallers = new Map();
  for (const step of stepsIn(entry)) {
    const { body } = step;
    const called = new Set('sequence' in body && body.sequence ? body.steps : []);
    for (const child of childSteps(step)) callers.set(child, called.has(child) ? step : callers.get(step));
  }
  return callers;
}

/** Gives a function from steps of this entry point to the words that `any_kept` takes. It may add lines to the code. */
export function groupWords(entry: Entry, code: Code): (steps: Step[]) => string[] {
  const callers = callersIn(entry);
  const listWord = listNamer(code);
  return (steps) => groupsOf(steps, callers).map((levels) => quotedIfNeeded(levels.map(listWord).join('/')));
}

const quotedIfNeeded = (group: string): string => (/[ $]/.test(group) ? `"${group}"` : group);

/** Keeps each long list of ids in a variable, since a sequence that runs on many hosts has a check for each. */
function listNamer(code: Code): (ids: string) => string {
  const variables = new Map<string, string>();
  return (ids) => {
    if (ids.length < SHORTEST_NAMED_LIST) return ids;
    const variable = variables.get(ids) ?? `_ids_${variables.size + 1}`;
    if (!variables.has(ids)) code.line(`local ${variable}=${quote(ids)}`);
    variables.set(ids, variable);
    return `$${variable}`;
  };
}

/**
 * The ids of these steps, in the form that `any_kept` takes. A group has a list of ids for each level of sequences,
 * so the steps of a sequence are named once however often it is used.
 */
function groupsOf(steps: Step[], callers: SequenceCallers): string[][] {
  const idsByCaller = new Map<Step | undefined, string[]>();
  for (const step of new Set(steps)) {
    const caller = callers.get(step);
    append(idsByCaller, caller, caller ? step.id.slice(caller.id.length + 1) : step.id);
  }
  const callersByIds = new Map<string, Step[]>();
  for (const [caller, ids] of idsByCaller) if (caller) append(callersByIds, ids.join(' '), caller);
  const outermost = idsByCaller.get(undefined);
  return [
    ...(outermost ? [[outermost.join(' ')]] : []),
    ...[...callersByIds].flatMap(([ids, alike]) => groupsOf(alike, callers).map((levels) => [...levels, ids])),
  ];
}
