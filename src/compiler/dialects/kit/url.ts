/** What `encodeURIComponent` leaves as it is, and Go and Python escape: each with its escape. */
export const URL_MARKS = [..."!'()*"].map(
  (mark) => [mark, `%${mark.charCodeAt(0).toString(16).toUpperCase()}`] as const,
);
