/** A part of a template's text. */
export interface TextRange {
  start: number;
  length: number;
}

/** Why a template or an expression cannot be read or worked out. */
export class JinjaError extends Error {
  /** The innermost tag that it is in, and the name of that tag's template. */
  tag?: TextRange;
  template?: string;

  constructor(
    message: string,
    readonly help: string,
    /** Jinja would refuse it too. Otherwise the message names a feature that is missing here. */
    readonly isMistake: boolean,
  ) {
    super(message);
  }

  get sentence(): string {
    return this.isMistake ? this.message : `scc's Jinja has no ${this.message}`;
  }
}

/** Something that is undefined was used. */
export class UndefinedUse extends JinjaError {}

export function mistake(message: string, help = ''): never {
  throw new JinjaError(message, help, true);
}

export function unsupported(feature: string, wayRound: string): never {
  throw new JinjaError(feature, wayRound, false);
}

/** Does the work, and notes the tag in any error that it has. */
export function inTag<Result>(tag: TextRange, work: () => Result, template?: string): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof JinjaError) {
      error.tag ??= tag;
      error.template ??= template;
    }
    throw error;
  }
}
