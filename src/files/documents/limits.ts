/** Set well above real use, so that a file past one is refused at once instead of exhausting the machine. */
export const DOCUMENT_LIMITS = {
  /** Of a scenario, a parent or an inventory. */
  fileBytes: 8 * 1024 * 1024,
  /** Lines, commas and opening brackets in one file: they bound what a parser must hold. */
  fileItems: 500_000,
  /** Tables and lists inside one another. */
  nesting: 100,
  /** Characters in one TOML string. */
  tomlString: 100_000,
  /** Values, and characters of text, that the aliases of one YAML file may add. */
  aliasValues: 500_000,
  aliasText: 32 * 1024 * 1024,
} as const;
