/** A procedure's name starts with its number, so what is cut off here cannot make two alike. */
export const procedureFunction = (name: string): string =>
  `procedure_${name}`.replace(/\W+/g, '_').slice(0, 50).replace(/_+$/, '');
