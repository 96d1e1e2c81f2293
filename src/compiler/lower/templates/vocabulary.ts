export const NAME = /^[A-Za-z_][\w-]*$/;

export const MODIFIERS = 'basename stem dir ext abspath uppercase lowercase trim base64 json words raw optional'.split(
  ' ',
);

/** What follows the colon is no variable: `{env:HOME}`, `{now:YYYY}`. */
export const WITH_ARGUMENT = ['env', 'now', 'strftime'];
