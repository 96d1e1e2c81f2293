import { compileFunction } from 'node:vm';
import { builders } from '../../../program/builders.ts';
import { expandProcedures } from '../../../program/expand-procedures.ts';
import type { Program } from '../../../program/index.ts';
import { shareProcedures } from '../procedures/share.ts';
import { type PrintOptions, printPart } from './print.ts';

const NAMES = Object.keys(builders);

const MODULE_OPENING = `const program = ({
  ${NAMES.slice(0, 10).join(', ')},
  ${NAMES.slice(10).join(', ')}
}) => (`;

/** The Program as JavaScript for a person to read: a function from the builders to plain data. */
export function emitModule(program: Program, options: PrintOptions = {}): string {
  const print = (part: object): string => printPart(part, options);
  return `${MODULE_OPENING}${print(shareProcedures(program, print))});\n`;
}

/** Evaluates a module that `emitModule` has just made. To read one from elsewhere, use `parseModule`. */
export const loadProgram = (moduleText: string): Program =>
  expandProcedures(compileFunction(`'use strict';${moduleText}return program(builders);`, ['builders'])(builders));
