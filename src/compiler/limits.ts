/** Set well above real use, so that a scenario past one is refused at once instead of exhausting the machine. */
export const LIMITS = {
  /** Files in a chain of parents, and environments in a chain of `extends`. */
  inheritanceDepth: 64,
  /** Of one defined variable with all those that it uses written out, and how deep they may be chained. */
  templateCharacters: 16 * 1024 * 1024,
  variableDepth: 200,
  /** In one placeholder. */
  modifiers: 100,
  /** With sequences and tasks expanded, and how deep they may call one another. */
  steps: 100_000,
  sequenceDepth: 64,
} as const;
