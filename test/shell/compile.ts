import { Diagnostics } from '../../src/compiler/diagnostics/diagnostics.ts';
import { compileScript } from '../../src/compiler/shell/index.ts';

/** Holes are written `«name»` or `«modifier:name»`, so that the template parser plays no part. `‹text›` was spliced in. */
export function piecesOf(text) {
  const span = (start, length) => {
    const lines = text.slice(0, start).split('\n');
    return { file: 'command', line: lines.length, column: lines.at(-1).length + 1, length };
  };
  return [...text.matchAll(/«(?:(words|raw|optional):)?(\w+)»|‹[^›]*›|[^«‹]+/g)].map((match) => {
    const [whole, modifier, name] = match;
    if (whole.startsWith('‹')) {
      const splicedFrom = { written: 'constant', at: span(match.index, whole.length) };
      return {
        text: whole.slice(1, -1),
        splicedFrom,
        locate: (offset, length) => span(match.index + 1 + offset, length),
      };
    }
    if (!name) return { text: whole, locate: (offset, length) => span(match.index + offset, length) };
    return { value: { kind: 'variable', name }, written: name, at: span(match.index, whole.length), modifier };
  });
}

export function compile(
  text,
  { errexit = true, variables = [], env = [], isPosixOnly = false, keepsRunning = false } = {},
) {
  const diagnostics = new Diagnostics();
  diagnostics.addSource('command', 'command', text.replaceAll('«', '{').replaceAll('»', '}').replaceAll('\0', '@'));
  const options = {
    errexit,
    isPosixOnly,
    keepsRunning,
    isScenarioVariable: (name) => variables.includes(name),
    envSets: (name) => env.includes(name),
  };
  const { script, sites } = compileScript(piecesOf(text), options, diagnostics);
  const found = diagnostics.list();
  const holes = script.filter((part) => typeof part !== 'string');
  return { script, sites, holes, diagnostics: found, codes: found.map(({ code }) => code).join(' ') };
}

/** Evaluates the holes that `compile` makes. */
export const lookUp = (values) => (expr) => values[(expr.kind === 'filled' ? expr.value : expr).name];
