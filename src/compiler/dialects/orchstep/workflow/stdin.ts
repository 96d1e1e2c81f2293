/** The input that holds what was piped in, which templates read as `stdin`. */
export const STDIN_INPUT = 'stdin_text';
