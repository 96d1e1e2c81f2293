/** Why a module cannot be fetched. */
export class FetchFault extends Error {
  constructor(
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}
