/** Set well above real use, so that an inventory past one is refused at once instead of exhausting the machine. */
export const INVENTORY_LIMITS = {
  /** With ranges written out. */
  hosts: 20_000,
  /** Groups and variables, counted once for each host that has them. */
  values: 4_000_000,
  /** Groups inside groups, and variables that refer to variables. */
  depth: 64,
} as const;
