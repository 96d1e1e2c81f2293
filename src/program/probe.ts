import type { Binding, Expr } from './expression.ts';

export const USUAL_INTERVAL_MS = { ready: 250, broken: 1000 };

/** Something that scc looks for again and again while a command runs. It has one of `port`, `url` and `output`. */
export interface Probe {
  port?: Expr;
  /** A name or an address, or a list of them that must all answer. */
  host?: Expr;

  url?: Expr;
  headers?: Binding[];
  /** It makes the request a POST. */
  body?: Expr;

  output?: { pattern: string; flags: string };
  /** How many matches there must be. */
  count?: Expr;
  /** A file on this machine to search, in place of the command's own output. */
  file?: Expr;

  delay?: Expr;
  interval?: Expr;
  /** How many looks in a row must find it. */
  times?: Expr;
  answerWithin?: Expr;
}

export interface ReadyProbe extends Probe {
  /** A command that ends well counts as ready. */
  orDone?: true;
  /** It is stopped when the run ends, and not with the list of steps that holds it. */
  lastsForRun?: true;
}
