import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { build } from 'esbuild';
import { ROOT } from './split.mjs';

/** As `TypeScript` in src/compiler/expressions/typescript.ts. */
const USED = 'createSourceFile, createProgram, forEachChild, idText, SyntaxKind, ScriptTarget, TypeFlags';

/** Like what the compiler generates. The functions that checking these calls are those whose bytecode is kept. */
const BATCH = `
type T0 = Table<{ "$a": int; "$b": string[] }, never>; declare function t0(): T0;
function u0() { return ($boolean(($add(($get((t0()), "$a", "")), ($whole(($integer()))))), ($either((t0()), ($table({ "$a": 1 }))))));}
function u1() { return ((fn_Object_entries((t0()))).filter(((p) => ($get((p), "$0", "0")))).map((p) => $list(p)).join()); }
function u2() { return ((($string()).split(($unknown()))).reduce((a, b) => $add(a, b), fn_Math_max($item(u1()))).no()); }`;
const EXPRESSION = '(!a?.b[0] ?? `x${-1.5}`) === "a" && /a/.test(b) ? [...c, null] : d.map(([e]) => ({ e, f: true }))';

/**
 * Writes ts-morph's TypeScript, cut down to its parser and checker, and the bytecode for it. Loading the whole of
 * ts-morph takes several times as long as all the rest of `scc build`.
 */
export async function buildChecker() {
  const [file, bytecode] = [join(ROOT, 'dist/checker.cjs'), join(ROOT, 'dist/checker.bytecode')];
  const require = createRequire(createRequire(import.meta.url).resolve('ts-morph'));
  const source = readFileSync(require.resolve('@ts-morph/common/dist/typescript.js'), 'latin1');
  const inputs = createHash('sha256')
    .update(source)
    .update(readFileSync(import.meta.filename))
    .update(process.version);
  const stamp = `// ${inputs.digest('hex')}\n`;
  if (existsSync(file) && existsSync(bytecode) && readFileSync(file, 'latin1').startsWith(stamp)) return;

  const licence = source.slice(0, source.indexOf('*/') + 2);
  const code = await bundle({
    stdin: { contents: compilerOf(source) },
    format: 'iife',
    globalName: 'ts',
    minify: true,
  });
  const text = `${stamp}${licence}\n(function(require,__filename,__dirname){"use strict";${code}return{...ts}})`;
  const script = new Script(text);
  await warmUp(script.runInThisContext()(require, file, ROOT));
  writeFileSync(bytecode, script.createCachedData());
  writeFileSync(file, text, 'latin1');
}

/** Without the table that exports everything, and without the editor services that follow the compiler. */
function compilerOf(source) {
  const [helpers, table, start, end] = [
    'var __defProp',
    'var typescript_exports',
    '// src/compiler/corePublic.ts',
    '// src/jsTyping/',
  ].map((mark) => source.indexOf(mark));
  if (!(helpers > 0 && helpers < table && table < start && start < end)) {
    throw new Error("ts-morph's typescript.js has a new layout: update scripts/build-checker.mjs");
  }
  return `${source.slice(helpers, table)}${source.slice(start, end)}export { ${USED} };`;
}

async function bundle(options) {
  const external = ['source-map-support'];
  const { outputFiles } = await build({
    bundle: true,
    platform: 'node',
    external,
    write: false,
    logLevel: 'error',
    ...options,
  });
  return outputFiles[0].text;
}

/** Runs scc's own parser and checker on the new copy. */
async function warmUp(ts) {
  const resolveDir = join(ROOT, 'src/compiler/expressions');
  const contents = `export { parseTypeScript } from './syntax/source.ts';
    export { runChecker } from './types/checker.ts';
    export { declarations } from './types/declarations.ts';`;
  const useCopy = (bundler) =>
    bundler.onLoad({ filter: /expressions.typescript\.ts$/ }, () => ({
      contents: 'export const typescript = () => ts',
    }));
  const code = await bundle({
    stdin: { contents, resolveDir },
    globalName: 'scc',
    format: 'iife',
    plugins: [{ name: 'use-copy', setup: useCopy }],
  });
  const scc = new Function('ts', 'require', `${code}return scc`)(ts, createRequire(import.meta.url));
  scc.parseTypeScript(EXPRESSION);
  scc.runChecker(scc.declarations(), BATCH);
}
