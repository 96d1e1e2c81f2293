import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { Diagnostics } from '../../src/compiler/diagnostics/diagnostics.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { checkTypes } from '../../src/compiler/expressions/check.ts';
import { parseExpression } from '../../src/compiler/expressions/parse.ts';
import { BUILTIN_NAMES } from '../../src/program/expression.ts';
import { allExpressions } from '../../src/program/walk.ts';

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'scc-expressions-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Parses one expression a line, and turns built-in names into builtins as flow analysis does. */
export function parseLines(sources) {
  const diagnostics = new Diagnostics();
  diagnostics.addSource('s.yaml', 's.yaml', sources.join('\n'));
  const exprs = sources.map((source, index) => {
    const locate = (offset, length) => ({ file: 's.yaml', line: index + 1, column: offset + 1, length });
    return parseExpression(source, locate, diagnostics);
  });
  for (const node of allExpressions(exprs)) {
    if (node.kind === 'variable' && BUILTIN_NAMES.includes(node.name)) node.kind = 'builtin';
  }
  return { exprs, diagnostics, report: () => renderDiagnostics(diagnostics.list(), { colour: false }) };
}

export function parse(source) {
  const { exprs, report } = parseLines([source]);
  if (!exprs[0]) throw new Error(report());
  return exprs[0];
}

/** `variables` gives each name's origins; a string among them is an expression's source. */
export function check(rows, variables) {
  const parsed = parseLines(rows.map(([source]) => source));
  const origins = new Map(
    Object.entries(variables).map(([name, sources]) => [
      name,
      [sources].flat().map((source) => {
        if (typeof source === 'string') return { from: 'value', expr: parse(source) };
        return source.is ? { from: 'declaration', type: source } : source;
      }),
    ]),
  );
  const reads = new Map();
  for (const node of allExpressions([parsed.exprs, [...origins.values()]])) {
    if (node.kind === 'variable' && origins.has(node.name)) reads.set(node, { origins: origins.get(node.name) });
  }
  const sites = rows.flatMap(([, expected = 'any'], at) =>
    parsed.exprs[at] ? [{ expr: parsed.exprs[at], expected }] : [],
  );
  checkTypes(sites, reads, parsed.diagnostics);
  return parsed;
}
