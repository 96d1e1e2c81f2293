/** Where a `Location` header leads from this URL. Undefined if it is no URL. */
export function resolvedLocation(location: string, from: string): string | undefined {
  try {
    return new URL(location, from).href;
  } catch {
    return undefined;
  }
}
