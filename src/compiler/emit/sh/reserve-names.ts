import type { Program } from '../../../program/index.ts';
import { takesInventory } from '../../../program/site.ts';

/** In characters of the scenario's own code. Below it, reserving would cost more than it saves. */
const LARGE_SCENARIO = 50_000;

/** A site may bring thousands of hosts, each with a few variables. */
export const mayHaveManyNames = (program: Program, scenario: string): boolean =>
  scenario.length >= LARGE_SCENARIO || takesInventory(program);

const BUILTINS =
  '[ : . break continue echo eval exec export false kill local printf read return set shift trap true unset wait';

/**
 * dash keeps its functions and variables in a few dozen lists, which it searches from the oldest. Behind a large
 * scenario's thousands, each look for one of the runtime's would be slow, and a run's time would grow with the square
 * of its size. So this gives code that makes the runtime's names first.
 */
export function reserveNames(runtime: string, runtimeNames: Set<string>): string {
  // The runtime also holds code for hosts, as text. A function of that code must not hide a program here.
  const functions = (runtime.match(/^\w+(?=\(\) \{)/gm) ?? []).filter((name) => runtimeNames.has(name));
  const variables = new Set(runtime.match(/(?<=\s)_[a-z_]+(?==)/g));
  const wrapped = (words: Iterable<string>): string => [...words].join(' ').replace(/(.{100}\S*) /g, '$1 \\\n  ');
  return [
    "# dash finds the names that it has known longest soonest, so the runtime's come first.",
    `hash ${BUILTINS} 2>/dev/null`,
    `for _r in ${wrapped(functions)}; do eval "$_r() { :; }"; done`,
    `for _r in ${wrapped(variables)}; do eval "$_r=\\\${$_r-}"; done`,
    '\n',
  ].join('\n');
}
