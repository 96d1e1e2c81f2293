import type { Message } from '../../../values/message.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';

/** For a place where a tool's program and its manual part, and the manual's meaning is taken. */
export const programDiffers = (whatProgramDoes: string, from: string): Message =>
  differs(whatProgramDoes, `this file is read as the manual describes; for the program's meaning, give --from ${from}`);
