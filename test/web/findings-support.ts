/** The rows of the table in one of a run's tabs, each as its words. */
export const rowsOf = (page, name) =>
  page
    .getByRole('region', { name })
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(' ')));

/** The heading of each host's card: the hosts, and what it comes to. */
export const cardsOf = (page) =>
  page
    .locator('.host-card h3')
    .evaluateAll((names) => names.map((name) => `${name.textContent} ${name.nextSibling.textContent}`));
