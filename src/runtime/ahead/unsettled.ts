/** Ends a look, and its series there. It is never shown, since the step then runs as usual. */
export function leaveToItsTurn(): never {
  throw new Error('this step cannot be settled before its turn');
}
