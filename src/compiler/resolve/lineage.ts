import { pastLimit } from '../../files/documents/messages.ts';
import { type ScalarNode, scalarsIn, type TableNode } from '../../files/documents/node.ts';
import type { CommandLineStyle, Span } from '../../program/index.ts';
import { inheritanceCycle } from '../diagnostics/catalogue/inheritance.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { LIMITS } from '../limits.ts';

/** A file or an environment. */
export interface ScenarioLayer {
  /** As messages show it. */
  name: string;
  table: TableNode;
  commandLine?: CommandLineStyle;
  /** The tool whose file it is, unless it is a native one. */
  dialect?: string;
  /** It has `[execute]`, so it was written for scenario-rs and not for scc. */
  isOlderScenarioRs?: boolean;
}

export interface Lineage {
  /** Weakest first. */
  layers: TableNode[];
  /** What they belong to. */
  files?: ScenarioLayer[];
  /** Something that it inherits from is missing, and has been reported. */
  incomplete: boolean;
}

/**
 * Orders a layer and all that it inherits from. An ancestor that two parents share counts once, ahead of both, so the
 * second does not undo what the first changed. `find` gives the same object each time it is asked for the same layer.
 */
export async function lineageOf(
  start: ScenarioLayer,
  key: 'parent' | 'extends',
  find: (name: ScalarNode) => Promise<ScenarioLayer | undefined> | ScenarioLayer | undefined,
  diagnostics: Diagnostics,
): Promise<Lineage> {
  const ranks = new Map<ScenarioLayer, number>();
  let nextRank = 0;
  let incomplete = false;

  async function visit(layer: ScenarioLayer, chain: ScenarioLayer[]): Promise<void> {
    const { table } = layer;
    const named = table.fields[key];
    incomplete ||= table.keys.has(key) && (!named || (named.kind === 'list' && named.damaged === true));
    const firstRank = nextRank;
    for (const name of scalarsIn(named)) {
      const parent = await find(name);
      if (!parent || !mayInherit(parent, chain, key, name.span, diagnostics)) incomplete = true;
      else if (!ranks.has(parent)) await visit(parent, [...chain, parent]);
      // In `parent: [a, b]` where `a` inherits from `b`, `b` is named last and so moves after `a`.
      else if ((ranks.get(parent) ?? 0) >= firstRank) ranks.set(parent, nextRank++);
    }
    ranks.set(layer, nextRank++);
  }

  await visit(start, [start]);
  const files = [...ranks].sort((a, b) => a[1] - b[1]).map(([layer]) => layer);
  return { layers: files.map(({ table }) => table), files, incomplete };
}

function mayInherit(
  parent: ScenarioLayer,
  chain: ScenarioLayer[],
  key: 'parent' | 'extends',
  at: Span,
  diagnostics: Diagnostics,
): boolean {
  if (chain.includes(parent)) {
    const cycle = [...chain.slice(chain.indexOf(parent)), parent].map(({ name }) => name);
    diagnostics.report(inheritanceCycle(key, cycle), at);
    return false;
  }
  if (chain.length < LIMITS.inheritanceDepth) return true;
  const help = `name several in one \`${key}\` list instead`;
  diagnostics.report(pastLimit(`this chain of \`${key}\``, LIMITS.inheritanceDepth, 'layers', help), at);
  return false;
}
