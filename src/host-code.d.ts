/** A shell script's text, as scripts/host-code.mjs prepares it. */
declare module '*.sh' {
  const code: string;
  export default code;
}
