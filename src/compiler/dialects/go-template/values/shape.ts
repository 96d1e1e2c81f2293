/** What is known of a value before the run. It decides which conversions must be written out. */
export interface GoShape {
  kind: 'text' | 'number' | 'boolean' | 'list' | 'table' | 'any';
  /** It may be missing, so it is read only with a fallback. */
  maybe?: boolean;
  /** Of kind `any`, and known to be a list or a table on some path. */
  mixed?: boolean;
  fields?: Map<string, GoShape>;
  item?: GoShape;
  constant?: string | number | boolean | null;
}

export const UNKNOWN: GoShape = { kind: 'any', maybe: true };

/** The shape that all of these have. */
export function commonShape(all: GoShape[]): GoShape {
  const shapes = all.filter((shape) => shape.constant !== null);
  const maybe = all.some((shape) => shape.maybe) || undefined;
  const [first] = shapes;
  const mixed = shapes.some((shape) => shape.mixed || shape.kind === 'list' || shape.kind === 'table');
  if (!first || shapes.some(({ kind }) => kind === 'any' || kind !== first.kind)) return { kind: 'any', maybe, mixed };
  const items = shapes.flatMap(({ item }) => item ?? []);
  const keys = new Set(shapes.flatMap(({ fields }) => [...(fields?.keys() ?? [])]));
  const field = (key: string): GoShape =>
    commonShape(shapes.map(({ fields }) => (fields ? (fields.get(key) ?? { ...UNKNOWN, constant: null }) : UNKNOWN)));
  return {
    kind: first.kind,
    maybe,
    item: items.length === shapes.length ? commonShape(items) : undefined,
    fields: keys.size > 0 ? new Map([...keys].map((key) => [key, field(key)])) : undefined,
  };
}
