/** Set well above real use, so that a file past one is refused at once instead of exhausting the machine. */
export const LIMITS = {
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
  /** Files in a chain of parents, environments in a chain of `extends`, and groups inside groups. */
  inheritanceDepth: 64,
  /** In one inventory, with its ranges written out. */
  inventoryHosts: 20_000,
  /** Its groups and variables, counted once for each host that has them. */
  inventoryValues: 4_000_000,
  /** Of one defined variable with all those that it uses written out, and how deep they may be chained. */
  templateCharacters: 16 * 1024 * 1024,
  variableDepth: 200,
  /** With sequences and tasks expanded, and how deep they may call one another. */
  steps: 100_000,
  sequenceDepth: 64,
} as const;
