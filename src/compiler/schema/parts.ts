import { type TObject, type TProperties, type TSchema, Type } from '@sinclair/typebox';

const described = (description?: string): { description?: string } => (description ? { description } : {});

/** Any scalar: one used as text keeps its spelling. */
export const text = (description?: string) =>
  Type.Unsafe<string | number | boolean>({ type: ['string', 'number', 'boolean'], ...described(description) });

/** A number, or a template that gives one. */
export const quantity = (description?: string) =>
  Type.Unsafe<string | number>({ type: ['number', 'string'], ...described(description) });

export const flag = (description?: string) => Type.Boolean(described(description));

/** True or false, or an expression that gives one. `examples` are further words that it takes. */
export const condition = (description?: string, examples?: string[]) =>
  Type.Unsafe<string | boolean>({
    type: ['boolean', 'string'],
    ...described(description),
    ...(examples && { examples }),
  });

export const data = (description?: string) => Type.Unknown(described(description));

export const choice = (values: string[], description?: string) =>
  Type.Unsafe<string>({ type: 'string', enum: values, ...described(description) });

/** Its alternatives differ in JSON type, so a value's own type says which one was meant. */
export const either = <Forms extends TSchema[]>(forms: [...Forms], description?: string) =>
  Type.Union<Forms>(forms, described(description));

export const listOf = <Item extends TSchema>(item: Item, description?: string) =>
  Type.Array(item, described(description));

export const oneOrMore = <Item extends TSchema>(item: Item, description?: string) =>
  either([item, listOf(item)], description);

export const tableOf = <Item extends TSchema>(item: Item, description?: string) =>
  Type.Unsafe<Record<string, Item['static']>>({
    type: 'object',
    patternProperties: { '^x-': {} },
    additionalProperties: item,
    ...described(description),
  });

/** As `tableOf`, where the keys are the user's data, so that one starting `x-` counts. */
export const dataTableOf = <Item extends TSchema>(item: Item, description?: string) =>
  Type.Unsafe<Record<string, Item['static']>>({
    type: 'object',
    additionalProperties: item,
    ...described(description),
  });

/** A table with these keys and no others, each optional unless it is in `required`. */
export const table = <Fields extends TProperties>(
  properties: Fields,
  description?: string,
  required: (keyof Fields & string)[] = [],
) =>
  Type.Unsafe<Partial<TObject<Fields>['static']>>({
    type: 'object',
    properties,
    patternProperties: { '^x-': {} },
    additionalProperties: false,
    ...(required.length > 0 ? { required } : {}),
    ...described(description),
  });

/** The type of a `table` of these fields. */
export type FieldsOf<Fields extends TProperties> = ReturnType<typeof table<Fields>>['static'];

/** A schema under `definitions`, for those that contain themselves. */
export const reference = <Static>(name: string) => Type.Unsafe<Static>({ $ref: `#/definitions/${name}` });
