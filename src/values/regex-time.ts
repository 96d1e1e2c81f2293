import { type Context, createContext, Script } from 'node:vm';
import type { Expr } from '../program/index.ts';
import { type Candidates, type Selectable, type Selection, selectHosts } from '../program/selector.ts';
import { expressionsIn } from '../program/walk.ts';
import { LimitError } from './errors.ts';

const LEAST_MS = 3000;
/** A longer text gets more time: a second for each MiB. */
const CHARACTERS_A_MS = 1024;

export const SLOW_REGEX_HELP = 'look for a repetition inside a repetition, such as (a+)+, which can take for ever';

let watched: { script: Script; context: Context } | undefined;
let isWatching = false;

/** Gives what `work` gives, or nothing if it takes longer. Only `vm` can stop a regex in its own thread. */
export function resultWithin<Result>(ms: number, work: () => Result): { value: Result } | undefined {
  // Each watch starts a thread, so one that is running serves for all inside it.
  if (isWatching) return { value: work() };
  watched ??= { script: new Script('work()'), context: createContext() };
  watched.context.work = work;
  isWatching = true;
  try {
    return { value: watched.script.runInContext(watched.context, { timeout: Math.ceil(ms), displayErrors: false }) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    isWatching = false;
    watched.context.work = undefined;
  }
}

/** For work that runs regexes over this many characters. Nothing else happens meanwhile, not even a timeout or a signal. */
export function inRegexTime<Result>(what: () => string, characters: number, work: () => Result): Result {
  const ms = LEAST_MS + characters / CHARACTERS_A_MS;
  const result = resultWithin(ms, work);
  if (result) return result.value;
  throw new LimitError(`${what()} is past the limit of ${Math.round(ms / 1000)} s for a regex`, SLOW_REGEX_HELP);
}

/** `selectHosts`, with a limit on the time that a regex among the patterns may take. */
export function selectHostsInTime<Host extends Selectable>(
  patterns: string[],
  candidates: Candidates<Host>,
): Selection<Host> {
  const select = (): Selection<Host> => selectHosts(patterns, candidates);
  if (!patterns.some((pattern) => /[/~]/.test(pattern))) return select();
  return inRegexTime(() => `the selector "${patterns.join(',')}"`, 0, select);
}

const regexUsers = new WeakMap<Expr, boolean>();

/** `match` and its like take text for a regex too. */
export function mayRunRegex(expr: Expr): boolean {
  const isDirect = expr.kind === 'regex' || (expr.kind === 'method' && /^(match|matchAll|search)$/.test(expr.name));
  const answer = regexUsers.get(expr) ?? (isDirect || expressionsIn(expr).some(mayRunRegex));
  regexUsers.set(expr, answer);
  return answer;
}
