import type { Span } from '../../program/index.ts';

/** The place of something that no file wrote. */
export const NOWHERE: Span = { file: '', line: 1, column: 1, length: 1 };
