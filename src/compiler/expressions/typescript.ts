import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { ts } from 'ts-morph';
import { packageFile } from '../package.ts';

/**
 * The part of ts-morph's compiler that scc uses. scripts/build-checker.mjs keeps these names and drops the rest,
 * the methods of nodes and types (`getText`, `isUnion`) among it.
 */
type TypeScript = Pick<
  typeof ts,
  'createSourceFile' | 'createProgram' | 'forEachChild' | 'idText' | 'SyntaxKind' | 'ScriptTarget' | 'TypeFlags'
>;

let loaded: TypeScript | undefined;

/** Loading costs more than all the rest of a compilation, so it waits for the first expression that needs it. */
export function typescript(): TypeScript {
  loaded ??= prebuilt() ?? (createRequire(import.meta.url)('ts-morph').ts as TypeScript);
  return loaded;
}

/** The built package has a trimmed copy with its bytecode. A Node that cannot use that bytecode ignores it. */
function prebuilt(): TypeScript | undefined {
  const [file, bytecode] = [packageFile('dist/checker.cjs'), packageFile('dist/checker.bytecode')];
  if (!existsSync(file) || !existsSync(bytecode)) return undefined;
  const { Script } = process.getBuiltinModule('node:vm');
  const script = new Script(readFileSync(file, 'latin1'), { filename: file, cachedData: readFileSync(bytecode) });
  return script.runInThisContext()(createRequire(file), file, packageFile('dist'));
}
