export const TEMPLATE_LIMITS = {
  /** Variables and template files that are being worked out inside each other. */
  depth: 50,
  /** Worked out for one option or condition. Lists of references can make very many out of a small file. */
  values: 500_000,
  fileMebibytes: 64,
} as const;
