import type { TableNode } from '../read/node.ts';
import type { Dialect } from './dialect.ts';

export const DIALECTS: Dialect[] = [
  // One line a dialect.
];

export const dialectsThatFit = (document: TableNode): Dialect[] =>
  DIALECTS.filter((dialect) => dialect.recognises(document));
