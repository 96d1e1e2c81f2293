// esbuild splits code only into ES modules. Node starts CommonJS faster, and a bundle can hold it in one file, so each
// chunk becomes the body of a function that takes `require` and `$import` and returns the chunk's exports. esbuild's
// own conversion would add half a kilobyte of helpers to every chunk. Imports become copies, not live bindings, so
// the sources never `export let`.

const STATIC_IMPORT = /\bimport ?(?:([\w$]+),? ?)?(?:\{([^{}]*)\}|\* ?as ([\w$]+) )?(?:from)?"([^"]+)";/g;
const DYNAMIC_IMPORT = /\bimport\("([^"]+)"\)/g;
const EXPORT_LIST = /\bexport\{([^{}]*)\};\s*$/;
const EXPORTED_COMMONJS = /\bexport default ([\w$]+\(\));\s*$/;
const NAMESPACE = '(m=>({__proto__:m,default:m}))';

/** `imports` is the chunk's list in the metafile; `idOf` names another chunk, and gives undefined for an external. */
export function toFunctionBody(chunk, imports, idOf) {
  const specifiers = new Set(imports.map(({ path }) => fileName(path)));
  const reference = (specifier) => JSON.stringify(idOf(fileName(specifier)) ?? specifier);
  const hoisted = [];
  const code = chunk
    .replace(/^#!.*/, '')
    .replace(STATIC_IMPORT, (statement, main, names, all, specifier) => {
      if (!specifiers.has(fileName(specifier))) return statement;
      hoisted.push(declare([main, all, names && `{${names.replaceAll(' as ', ':')}}`], reference(specifier)));
      return '';
    })
    .replace(DYNAMIC_IMPORT, (call, specifier) => {
      if (!specifiers.has(fileName(specifier))) return call;
      const isExternal = idOf(fileName(specifier)) === undefined;
      return `$import(${reference(specifier)})${isExternal ? `.then${NAMESPACE}` : ''}`;
    })
    .replace(EXPORT_LIST, (_, names) => `return{${names.replace(/([\w$]+) as ([\w$]+)/g, '$2:$1')}}`)
    .replace(EXPORTED_COMMONJS, (_, value) => `return${NAMESPACE}(${value})`);
  return `"use strict";${hoisted.join('')}${code.trim()}`;
}

export const fileName = (path) => path.slice(path.lastIndexOf('/') + 1);

function declare(patterns, reference) {
  const declarators = patterns.filter(Boolean).map((pattern) => `${pattern}=require(${reference})`);
  return declarators.length > 0 ? `var ${declarators.join()};` : `require(${reference});`;
}
