import type { JinjaValue } from '../../jinja/values/value.ts';
import type { PlayVariable, VariableSource } from '../templating/variable.ts';

/** One level of precedence. A Map is one. */
export interface PrecedenceLayer {
  get(name: string): PlayVariable | undefined;
  keys(): Iterable<string>;
}

/** Values that are made when they are read. One that gives undefined is not set. */
export const computedLayer = (makers: Record<string, () => PlayVariable | undefined>): PrecedenceLayer => ({
  get: (name) => (Object.hasOwn(makers, name) ? makers[name]?.() : undefined),
  keys: () => Object.keys(makers).filter((name) => makers[name]?.()),
});

/** Values of the run's own. One that is undefined is not set. */
export const valueLayer = (values: Iterable<[string, JinjaValue | undefined]>): Map<string, PlayVariable> =>
  new Map([...values].flatMap(([name, value]) => (value === undefined ? [] : [[name, { value }]])));

export function sourceOf(
  weakestFirst: PrecedenceLayer[],
  playFolder: string,
  searchPath = [playFolder],
): VariableSource {
  const strongestFirst = [...weakestFirst].reverse();
  return {
    searchPath,
    playFolder,
    names: () => [...new Set(weakestFirst.flatMap((layer) => [...layer.keys()]))],
    find(name) {
      for (const layer of strongestFirst) {
        const variable = layer.get(name);
        if (variable) return variable;
      }
      return undefined;
    },
  };
}
