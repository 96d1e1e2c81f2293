import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emitModule, loadProgram } from '../../src/compiler/emit/node/module.ts';
import { parseModule } from '../../src/compiler/emit/node/parse-module.ts';
import { printPart } from '../../src/compiler/emit/node/print.ts';
import { shareProcedures } from '../../src/compiler/emit/procedures/share.ts';
import { expandProcedures } from '../../src/program/expand-procedures.ts';
import { allExpressions } from '../../src/program/walk.ts';
import { compiler } from '../flow/support.ts';
import { scenario } from './scenarios.ts';

test('expanding what was shared gives back the very program, with its keys in order', async () => {
  const compile = compiler();
  let callsWithOutside = 0;
  const property = fc.asyncProperty(scenario, async (text) => {
    const { program, diagnostics } = await compile(text);
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    const before = JSON.stringify(program);
    const stored = shareProcedures(program, JSON.stringify);
    expect(stored.procedures.length).toBeGreaterThan(0);
    expect(JSON.stringify(expandProcedures(stored))).toBe(before);
    expect(JSON.stringify(program)).toBe(before);

    const module = emitModule(program);
    callsWithOutside += module.split('outside: ').length - 1;
    for (const loaded of [loadProgram(module), parseModule(module)]) {
      expect(printPart(loaded)).toBe(printPart(program));
      const expressions = allExpressions(loaded);
      expect(new Set(expressions).size).toBe(expressions.length);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.SCC_TEST_PROGRAMS ?? 20) });
  expect(callsWithOutside).toBeGreaterThan(20);
}, 300_000);
