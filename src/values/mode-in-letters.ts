/** As chmod takes one, such as `u=rwX,go-w`. templates/host/operations/modes.sh works it out. */
export const isModeInLetters = (text: string): boolean =>
  text.split(',').every((clause) => /^[ugoa]*[-+=][-+=rwxXstugo]*$/.test(clause));
